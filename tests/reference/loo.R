# Records what R's loo package gives for a simulated matrix of log likelihoods. ImportanceSamplingTests makes the same matrix.
#   Rscript tests/reference/loo.R > tests/reference/loo.csv
state <- 12345
draws <- matrix(0, 500, 4)
for (chain in 1:4) {
  x <- 0
  for (i in 1:500) {
    state <- (state * 16807) %% 2147483647
    x <- 0.6 * x + 0.2 * log(state / (2147483647 - state))
    draws[i, chain] <- x
  }
}

observed <- c(0, 0.3, -0.8, 1.5, -2.5, 4, 8)
logs <- sapply(observed, function(y) -(y - draws)^2 / 2, simplify = "array")
efficiency <- apply(exp(logs), 3, posterior::ess_mean) / length(draws)
result <- suppressWarnings(loo::loo(logs, r_eff = efficiency))
write.csv(row.names = FALSE, quote = FALSE, data.frame(
  observed, result$pointwise[, c("elpd_loo", "p_loo")], k = result$diagnostics$pareto_k,
  total = result$estimates["elpd_loo", "Estimate"], error = result$estimates["elpd_loo", "SE"]))
