# Times the peers on one core and prints one JSON line a case.
# usage: Rscript run.R CACHE_DIR CASE SEED [FOLDER]   cases: bayesfish cod-tmb cod-stan cod-stan-dense albacore-tmb albacore-stan albacore-jags
# needs Debian's r-base-dev r-cran-{codetools,rstan,bh,rcppeigen,tmb,rjags,posterior,jsonlite}
args <- commandArgs(TRUE)
here <- dirname(normalizePath(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))))
system_headers <- file.path(dirname(dirname(Sys.which("g++"))), "include")  # Debian ships Boost here, not in BH
cache <- args[1]; dir.create(cache, showWarnings = FALSE, recursive = TRUE)
seed <- as.integer(args[3]); draws <- as.integer(Sys.getenv("DRAWS", "1000"))
table_of <- function(...) read.csv(file.path(Sys.getenv("BAYESFISH_REFERENCE_DATA"), ...))
seconds <- function(code) unname(system.time(code)["elapsed"])
say <- function(...) cat(jsonlite::toJSON(list(...), auto_unbox = TRUE, digits = 7), "\n")

cod <- local({
  catch <- table_of("pacific-cod-5abcd", "catch.csv"); index <- table_of("pacific-cod-5abcd", "indices.csv")
  series <- match(index$series, unique(index$series))
  list(T = nrow(catch), A = 9L, k = 2L, S = 5L, n = nrow(index), log_catch = log(catch$catch),
       log_weight = log(table_of("pacific-cod-5abcd", "mean-weight.csv")$mean_weight),
       w_age = 6.72e-6 * (95.51 * (1 - exp(-0.19 * (2:10 + 0.81))))^3.11, alpha = 0.8181, rho = 0.9366, wk = 0.6214,
       sigma_r = sqrt((1 - 0.058824) / 1.470588), year = index$year - 1955L, series = series, log_index = log(index$index),
       sd_index = sqrt(0.058824 / 1.470588) * mean(index$weight) / index$weight,
       q_weight = t(sapply(1:5, function(s) index$weight * (series == s) / sum(index$weight[series == s]))))
})
cod_start <- list(log_R0 = 8.48741, h = 0.75, log_M = -0.6931472, log_F = rep(log(0.1), 65),
                  initial_dev = rep(0, 8), recruit_dev = rep(0, 65))
albacore <- with(table_of("albacore-south-atlantic", "catch-cpue.csv"), list(T = length(catch), C = catch, log_index = log(cpue)))

report <- function(case, time, sample, show, ...) {
  s <- posterior::summarise_draws(sample, "rhat", "ess_bulk", ~quantile(.x, c(0.025, 0.5, 0.975)))
  say(case = case, seconds = time, min_ess = min(s$ess_bulk), ess_per_second = min(s$ess_bulk) / time, max_rhat = max(s$rhat), ...,
      quantiles = setNames(lapply(show, function(v) unname(unlist(s[s$variable == v, 4:6]))), show))
}
stan_case <- function(case, name, data, start, show, control) {
  saved <- file.path(cache, paste0(name, ".rds"))
  if (!file.exists(saved)) saveRDS(rstan::stan_model(file.path(here, paste0(name, ".stan")), boost_lib = system_headers), saved)
  model <- readRDS(saved)
  fit <- suppressWarnings(rstan::sampling(model, data, chains = 4, cores = 1, warmup = 1000, iter = 1000 + draws, seed = seed,
                                          refresh = 0, init = function() start, control = control))
  time <- sum(rstan::get_elapsed_time(fit)); steps <- do.call(rbind, rstan::get_sampler_params(fit))
  sample <- as.array(fit); sample <- sample[, , !dimnames(sample)[[3]] %in% c("lp", "lp__")]
  report(case, time, sample, show, warmup_seconds = sum(rstan::get_elapsed_time(fit)[, "warmup"]), divergences = rstan::get_num_divergent(fit),
         gradients = sum(steps[, "n_leapfrog__"]), microseconds_per_leapfrog = 1e6 * time / sum(steps[, "n_leapfrog__"]))
}
load_tmb <- function(name) {
  source <- file.path(cache, paste0(name, ".cpp")); library <- TMB::dynlib(file.path(cache, name))
  if (!file.exists(library)) { file.copy(file.path(here, paste0(name, ".cpp")), source); TMB::compile(source, "-O2") }
  dyn.load(library)
}
cod_show <- c("log_R0", "h", "log_M", "log_B_last")
cases <- list(
  "bayesfish" = function(case) {
    sample <- posterior::as_draws_df(read.csv(file.path(args[4], "draws.csv"), check.names = FALSE))
    report(case, 1, sample, character())
  },
  "cod-tmb" = function(case) {
    load_tmb("cod")
    fitting <- seconds({
      f <- TMB::MakeADFun(cod, cod_start, DLL = "cod", silent = TRUE)
      mode <- nlminb(f$par, f$fn, f$gr, lower = c(1, 0.2, -2.302585, rep(-Inf, 138)), upper = c(12, 0.9999, 0, rep(Inf, 138)),
                     control = list(iter.max = 5000, eval.max = 10000, rel.tol = 1e-14))
      errors <- TMB::sdreport(f, mode$par)
    })
    gradient <- seconds(for (i in 1:20000) f$gr(mode$par + i * 1e-9)) / 20000
    say(case = case, seconds = fitting, objective = mode$objective, microseconds_per_gradient = 1e6 * gradient,
        estimate = unname(mode$par[1:3]), standard_error = unname(sqrt(diag(errors$cov.fixed))[1:3]))
  },
  "cod-stan" = function(case) stan_case(case, "cod", cod, cod_start, cod_show, list()),
  "cod-stan-dense" = function(case) stan_case(case, "cod", cod, cod_start, cod_show, list(metric = "dense_e")),
  "albacore-tmb" = function(case) {
    load_tmb("albacore")
    start <- list(log_K = log(260), log_r = log(0.3), log_q = log(0.25), log_sigma2 = -6, log_tau2 = -4.5, log_P = rep(-0.4, 23))
    fitting <- seconds({
      f <- TMB::MakeADFun(albacore, start, random = "log_P", DLL = "albacore", silent = TRUE)
      mode <- nlminb(f$par, f$fn, f$gr, control = list(rel.tol = 1e-13))
      errors <- TMB::sdreport(f)
    })
    say(case = case, seconds = fitting, estimate = as.list(errors$value), standard_error = errors$sd)
  },
  "albacore-stan" = function(case) stan_case(case, "albacore", albacore,
    list(log_K = log(260), log_r = log(0.3), log_q = log(0.25), sigma2 = 0.003, tau2 = 0.01, log_P = rep(-0.4, 23)),
    c("K", "r", "MSY", "log_q", "sigma2", "tau2"), list()),
  "albacore-jags" = function(case) {
    starts <- lapply(1:4, function(i) list(log_K = log(260), log_r = log(0.3), log_q = log(0.25), P = rep(0.7, 23),
                                           .RNG.name = "base::Mersenne-Twister", .RNG.seed = 10 * seed + i))
    time <- seconds({
      model <- rjags::jags.model(file.path(here, "albacore.jags"), albacore, starts, n.chains = 4, quiet = TRUE)
      update(model, 5000, progress.bar = "none")
      sample <- rjags::coda.samples(model, c("K", "r", "MSY", "log_q", "P"), 50 * draws, thin = 10, progress.bar = "none")
    })
    report(case, time, posterior::as_draws_array(sample), c("K", "r", "MSY", "log_q"))
  })
cases[[args[2]]](args[2])
