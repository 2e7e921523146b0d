# Times the peers on one core and prints one JSON line a case.
# usage: Rscript run.R CACHE_DIR CASE SEED [FOLDER]   cases: the names in the list at the end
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
cod_start <- list(log_R0 = 8.48741, h = 0.75, log_M = -0.6931472, f_free = rep(0, 65), initial_dev = rep(0, 8), r_free = rep(0, 65))
albacore <- with(table_of("albacore-south-atlantic", "catch-cpue.csv"), list(T = length(catch), C = catch, log_index = log(cpue)))

lengths_data <- function() {
  fishery <- table_of("simulated-length-fishery", "catch-effort.csv"); fish <- table_of("simulated-length-fishery", "fish.csv")
  samples <- split(fish, fish$year); central <- function(x, order) mean((x - mean(x))^order)
  list(T = nrow(fishery), k = 3L, C = fishery$catch, log_effort = log(fishery$effort),
       moments = t(sapply(samples, function(s) c(mean(s$weight), mean(s$length), sapply(2:4, central, x = s$length)))),
       errors = t(sapply(samples, function(s) sqrt(c(central(s$weight, 2), c(1, 2, 6, 96) * central(s$length, 2)^(1:4)) / nrow(s)))))
}

# `show` maps BayesFish's names to the peer's. Their quantiles, with Monte Carlo errors, tell whether the posteriors agree.
report <- function(case, time, sample, show, ...) {
  sample <- posterior::as_draws_array(sample); probs <- c(0.05, 0.5, 0.95)
  ess <- min(apply(sample, 3, posterior::ess_bulk), na.rm = TRUE)
  say(case = case, seconds = time, min_ess = ess, ...,
      quantiles = lapply(as.list(show), function(name) {
        draws <- posterior::extract_variable_matrix(sample, name)
        list(value = unname(quantile(draws, probs)), error = unname(posterior::mcse_quantile(draws, probs)))
      }))
}
# Builds a file once, and returns the processor seconds that took.
compiled <- function(path, build) {
  note <- paste0(path, ".seconds")
  if (!file.exists(note)) { spent <- sum(system.time(build())[-3]); write(spent, note) }
  scan(note, quiet = TRUE)
}
stan_case <- function(case, name, data, start, show) {
  source <- file.path(here, paste0(name, ".stan"))
  saved <- file.path(cache, paste0(name, "-", tools::md5sum(source), ".rds"))  # A changed twin is compiled anew.
  compiling <- compiled(saved, function() saveRDS(rstan::stan_model(source, boost_lib = system_headers), saved))
  fit <- suppressWarnings(rstan::sampling(readRDS(saved), data, chains = 4, cores = 1, warmup = 1000, iter = 1000 + draws, seed = seed,
                                          refresh = 0, init = function() start,
                                          control = list(metric = if (endsWith(case, "dense")) "dense_e" else "diag_e")))
  time <- rstan::get_elapsed_time(fit); sample <- as.array(fit)
  report(case, sum(time), sample[, , !dimnames(sample)[[3]] %in% c("lp", "lp__")], show, warmup_seconds = sum(time[, "warmup"]),
         divergences = rstan::get_num_divergent(fit), compile_seconds = compiling, version = paste("Stan", rstan::stan_version()))
}
load_tmb <- function(name) {
  original <- file.path(here, paste0(name, ".cpp"))
  folder <- file.path(cache, tools::md5sum(original)); dir.create(folder, showWarnings = FALSE)  # As for Stan.
  source <- file.path(folder, basename(original)); library <- TMB::dynlib(file.path(folder, name))
  compiling <- compiled(library, function() { file.copy(original, source); TMB::compile(source, "-O2") })
  dyn.load(library)
  compiling
}
same <- function(...) setNames(c(...), c(...))
cod_show <- c(same("log_R0", "log_M"), steepness = "h"); albacore_show <- same("K", "r", "MSY")
lengths_show <- same("rho", "survival", "q_density")
stan_cod <- function(case) stan_case(case, "cod", cod, cod_start, cod_show)
stan_albacore <- function(case) stan_case(case, "albacore", albacore,
  list(log_K = log(260), log_r = log(0.3), log_q = log(0.25), sigma2 = 0.003, tau2 = 0.01, log_P = rep(-0.4, 23)), albacore_show)
lengths_start <- list(rho = 0.8, survival = 0.8, stay = 0.4, length_at_k = 5, log_q = log(0.0036), q_density = 0.75, log_B1 = log(8000),
                      log_beta = 0, recruit_free = rep(0, 19))
stan_lengths <- function(case) stan_case(case, "lengths", lengths_data(), lengths_start, lengths_show)
stan_frequencies <- function(case) {
  counts <- t(table_of("simulated-length-fishery", "frequencies.csv")[, -1])
  ages <- 35L  # As many as BayesFish follows under these priors.
  data <- c(lengths_data()[c("T", "k", "C", "log_effort")],
            list(ages = ages, classes = nrow(counts), edges = seq(3, 15.5, 0.5), counts = counts))
  stan_case(case, "frequencies", data, lengths_start, lengths_show)
}
cases <- list(
  "bayesfish" = function(case) {
    sample <- posterior::as_draws_df(read.csv(file.path(args[4], "draws.csv"), check.names = FALSE, colClasses = "numeric"))
    show <- intersect(names(c(cod_show, albacore_show, lengths_show)), names(sample))
    report(case, jsonlite::read_json(file.path(args[4], "run.json"))$seconds$inference, sample, same(show))
  },
  "cod-tmb" = function(case) {
    compiling <- load_tmb("cod")
    start <- with(cod_start, c(list(R0_free = qlogis((log_R0 - 1) / 11), h_free = qlogis((h - 0.2) / 0.8),
                                    M_free = qlogis(1 + log_M / 2.302585)), cod_start[-(1:3)]))
    fitting <- seconds({
      f <- TMB::MakeADFun(cod, start, DLL = "cod", silent = TRUE)
      mode <- nlminb(f$par, f$fn, f$gr, control = list(iter.max = 5000, eval.max = 10000, rel.tol = 1e-14))
      errors <- TMB::sdreport(f, mode$par)
    })
    gradient <- seconds(for (i in 1:20000) f$gr(mode$par + i * 1e-9)) / 20000
    say(case = case, seconds = fitting, objective = mode$objective, microseconds_per_gradient = 1e6 * gradient,
        compile_seconds = compiling, version = paste("TMB", packageVersion("TMB")))
  },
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
  "continuous-tmb" = function(case) {
    compiling <- load_tmb("continuous")
    catch <- table_of("spict", paste0(args[4], "-catch.csv"))$catch
    index <- table_of("spict", paste0(args[4], "-index.csv"))$index
    points <- 16 * length(catch) + 1; K <- 8 * mean(catch); sd <- log(0.2)
    start <- list(log_m = log(mean(catch)), log_K = log(K), log_q = log(mean(index) / (0.7 * K)), log_n = log(2),
                  log_sdb = sd, log_sdf = sd, log_sdi = sd, log_sdc = sd,
                  b = rep(log(0.7), points), g = rep(log(mean(catch) / (0.7 * K)), points))
    fitting <- system.time({
      f <- TMB::MakeADFun(list(steps = 16L, log_catch = log(catch), log_index = log(index)), start,
                          random = c("b", "g"), DLL = "continuous", silent = TRUE)
      mode <- nlminb(f$par, f$fn, f$gr)
      errors <- TMB::sdreport(f)
    })
    say(case = case, seconds = fitting[["elapsed"]], processor_seconds = fitting[["user.self"]], objective = mode$objective,
        compile_seconds = compiling)
  },
  "frequencies-tmb" = function(case) {
    load_tmb("frequencies")
    fishery <- table_of("simulated-length-fishery", "catch-effort.csv")
    counts <- as.matrix(table_of("simulated-length-fishery", "frequencies.csv")[, -1])
    data <- list(k = 3, ages = as.integer(args[4]), C = fishery$catch, effort = fishery$effort, edges = seq(3, 15.5, 0.5), counts = counts)
    start <- list(rho = 0.84, survival = 0.89, stay = 0.45, length_at_k = 5.1, log_q = log(0.002), q_density = 1,
                  log_B1 = log(7000), log_beta = 0.3, recruit_dev = rep(0, nrow(fishery) - 1))
    f <- TMB::MakeADFun(data, start, DLL = "frequencies", silent = TRUE)
    free <- rep(Inf, length(f$par) - 3)
    mode <- suppressWarnings(nlminb(f$par, f$fn, f$gr, f$he, lower = c(rep(1e-4, 3), -free), upper = c(rep(0.9999, 3), free)))
    errors <- setNames(sqrt(diag(solve(f$he(mode$par)))), names(mode$par))
    shown <- c("rho", "survival", "stay", "length_at_k", "q_density")
    spent <- system.time(for (i in 1:2000) f$gr(mode$par + i * 1e-9))
    say(case = case, microseconds_per_gradient = 1e6 * sum(spent[c("user.self", "sys.self")]) / 2000,
        version = paste("TMB", packageVersion("TMB")), estimate = as.list(mode$par[shown]), error = as.list(errors[shown]))
  },
  "cod-stan" = stan_cod, "cod-stan-dense" = stan_cod, "albacore-stan" = stan_albacore, "albacore-stan-dense" = stan_albacore,
  "lengths-stan" = stan_lengths, "lengths-stan-dense" = stan_lengths, "frequencies-stan-dense" = stan_frequencies,
  "albacore-jags" = function(case) {
    starts <- lapply(1:4, function(i) list(log_K = log(260), log_r = log(0.3), log_q = log(0.25), log_P = rep(-0.4, 23),
                                           .RNG.name = "base::Mersenne-Twister", .RNG.seed = 10 * seed + i))
    time <- seconds({
      model <- rjags::jags.model(file.path(here, "albacore.jags"), albacore, starts, n.chains = 4, quiet = TRUE)
      update(model, 5000, progress.bar = "none")
      sample <- rjags::coda.samples(model, c("K", "r", "MSY", "log_q", "P"), 50 * draws, thin = 10, progress.bar = "none")
    })
    report(case, time, sample, albacore_show, version = paste("JAGS", rjags::jags.version()))
  })
cases[[args[2]]](args[2])
