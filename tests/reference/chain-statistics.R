# Records what R's posterior package gives for simulated chains. ChainStatisticsTests makes the same chains, bit for bit.
#   Rscript tests/reference/chain-statistics.R > tests/reference/chain-statistics.csv
suppressMessages(library(posterior))

# Autoregressive chains driven by the Park-Miller generator. Each chain is `shift` higher and `spread` wider than the one before.
simulate <- function(chains, length, memory, shift, spread, shape) {
  state <- 12345
  draws <- matrix(0, length, chains)
  for (chain in 1:chains) {
    x <- 0
    for (i in 1:length) {
      state <- (state * 16807) %% 2147483647
      x <- memory * x + (state / 2147483647 - 0.5)
      y <- x * (1 + spread * (chain - 1)) + shift * (chain - 1)
      draws[i, chain] <- switch(shape, plain = y, tied = floor(y * 4), heavy = 1 / (y * y * y), binary = as.numeric(y > 0.3))
    }
  }
  draws
}

cases <- read.csv(strip.white = TRUE, text = "
  case, chains, length, memory, shift, spread, shape
  independent, 4, 1000, 0, 0, 0, plain
  correlated, 16, 300, 0.7, 0, 0, plain
  odd, 3, 101, 0.5, 0, 0, plain
  single, 1, 501, 0.3, 0, 0, plain
  antithetic, 4, 400, -0.3, 0, 0, plain
  capped, 4, 400, -0.9, 0, 0, plain
  alternating, 2, 60, -1, 0, 0, plain
  tied, 4, 200, 0.8, 0, 0, tied
  tied-odd, 5, 77, 0.8, 0.1, 0, tied
  binary, 4, 100, 0.5, 0, 0, binary
  heavy-tailed, 4, 500, 0.5, 0, 0, heavy
  shifted, 4, 200, 0.5, 0.5, 0, plain
  unequal-spread, 4, 200, 0.2, 0, 2, plain
  long-unmixed, 3, 5001, 0.99, 3, 0, plain
  long-slow, 2, 20000, 0.998, 0, 0, plain
  five, 4, 5, 0, 0, 0, plain
  seven, 4, 7, 0, 0, 0, plain
  twelve, 4, 12, 0.5, 0, 0, plain
  fifteen, 4, 15, 0.9, 0, 0, plain")

statistics <- function(x) suppressWarnings(c(
  mean = mean(x), sd = sd(x), quantile2(x, c(0.025, 0.5, 0.975)), rhat = rhat(x), ess_bulk = ess_bulk(x), ess_tail = ess_tail(x),
  mcse_mean = mcse_mean(x), ess_mean = ess_mean(x), mcse_quantile(x, c(0, 0.025, 0.5, 0.9, 1))))

results <- t(sapply(seq_len(nrow(cases)), function(i) statistics(do.call(simulate, cases[i, -1]))))
write.csv(cbind(cases, results), row.names = FALSE, quote = FALSE, na = "NaN")
