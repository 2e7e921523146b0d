# Writes stock.csv: a simulated Schaefer stock with K = 10,000 t and r = 0.35, so MSY = 875 t. Run it in this folder.
set.seed(1)
harvest <- c(seq(0.03, 0.32, length.out = 16), seq(0.30, 0.10, length.out = 8), rep(0.10, 6))
biomass <- 10000
for (t in 1:29) {
  biomass[t + 1] <- biomass[t] * (1 + 0.35 * (1 - biomass[t] / 10000) - harvest[t]) * exp(rnorm(1, 0, 0.05))
}
stock <- data.frame(year = 1995:2024, catch = round(harvest * biomass), survey = round(0.01 * biomass * exp(rnorm(30, 0, 0.12)), 1))
write.csv(stock, "stock.csv", row.names = FALSE, quote = FALSE)
