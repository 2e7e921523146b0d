# Writes regressions.csv: the guppy regressions by lm and lmtest, each before and after two rounds of Cochrane-Orcutt.
# Run from this folder: Rscript regressions.R
rows <- NULL
for (population in c("a", "b")) {
  data <- read.csv(sprintf("../BayesFish.Tests/YoshimotoClarke/guppy-%s.csv", population), comment.char = "#")
  E <- data$effort
  U <- data$catch / E
  i <- 2:length(U)
  j <- 2:(length(U) - 1)
  change <- (U[j + 1] - U[j - 1]) / (2 * U[j])
  forms <- list(
    "i-fox" = cbind(log(U[i]), log(U[i - 1]), E[i - 1] + E[i]),
    "schnute-1977" = cbind(log(U[i] / U[i - 1]), (U[i - 1] + U[i]) / 2, (E[i - 1] + E[i]) / 2),
    "fd-fox" = cbind(change, log(U[j]), E[j]),
    "fd-schaefer" = cbind(change, U[j], E[j]))
  for (model in names(forms)) {
    z <- forms[[model]]
    rho <- NA
    shrink <- 1
    for (round in 0:2) {
      fit <- lm(z[, 1] ~ z[, 2:3])
      s <- summary(fit)
      e <- resid(fit)
      n <- length(e)
      dw <- lmtest::dwtest(fit, alternative = "two.sided", exact = TRUE, iterations = 100)
      h <- if (model == "i-fox") (1 - dw$statistic / 2) * sqrt(n / (1 - n * vcov(fit)[2, 2])) else NA
      rows <- rbind(rows, data.frame(
        population, model, round, rho, c1 = coef(fit)[1] / shrink, c2 = coef(fit)[2], c3 = coef(fit)[3],
        t1 = coef(s)[1, 3], t2 = coef(s)[2, 3], t3 = coef(s)[3, 3], df = fit$df.residual, r_squared = s$r.squared,
        adjusted_r_squared = s$adj.r.squared, durbin_watson = dw$statistic, durbin_h = h,
        durbin_t = coef(summary(lm(e[-1] ~ z[-1, 2:3] + e[-n])))[4, 3], p = if (is.na(h)) dw$p.value else 2 * pnorm(-abs(h))))
      rho <- unname(coef(lm(e[-1] ~ 0 + e[-n])))
      shrink <- shrink * (1 - rho)
      z <- z[-1, ] - rho * z[-n, ]
    }
  }
}
write.csv(rows, "regressions.csv", row.names = FALSE, quote = FALSE, na = "")
