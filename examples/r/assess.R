# Fits the guppy example and reads the results. Needs bayesfish on the PATH and the package posterior.
out <- "out/from-r"
code <- system2("bayesfish", c("fit", "examples/guppy/guppy.toml", "--mcmc", "--quiet", "--out", out))
stopifnot(code == 0) # 3 means that results were written but failed a check
estimates <- read.csv(file.path(out, "summary.csv"), row.names = "quantity")
print(estimates[c("K", "r", "MSY"), c("mode", "q2.5", "median", "q97.5")])
draws <- posterior::as_draws_df(read.csv(file.path(out, "draws.csv"), check.names = FALSE))
print(posterior::summarise_draws(posterior::subset_draws(draws, c("K", "r", "MSY"))))
cat("P(B < Bmsy) in period 45:", mean(draws[["B_Bmsy[45]"]] < 1), "\n")
