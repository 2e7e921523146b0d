// Pedersen and Berg's production model with SPiCT's default priors, for annual catches and one index.
// Log depletion b and log fishing mortality g are integrated out by the Laplace approximation.
#include <TMB.hpp>
template <class Type> Type objective_function<Type>::operator()() {
  DATA_INTEGER(steps);         // in a year
  DATA_VECTOR(log_catch);      // one for each year
  DATA_VECTOR(log_index);      // on 1 January of the same years
  PARAMETER(log_m); PARAMETER(log_K); PARAMETER(log_q); PARAMETER(log_n);
  PARAMETER(log_sdb); PARAMETER(log_sdf); PARAMETER(log_sdi); PARAMETER(log_sdc);
  PARAMETER_VECTOR(b); PARAMETER_VECTOR(g);

  Type h = Type(1) / steps, n = exp(log_n), sdb = exp(log_sdb), two = 2, ten = 10;
  Type A = exp(log_m - log_K + log_n * n / (n - 1)) / (n - 1);
  Type lp = dnorm(log_n, log(two), two, true)
    + dnorm(log_sdi, log_sdb, two, true) + dnorm(log_sdc, log_sdf, two, true)
    + dnorm(b(0), Type(-0.2234), ten, true) + dnorm(g(0), Type(-0.2234), ten, true)
    + dnorm(Type(log(0.2)), Type(log(0.4)), ten, true);
  for (int i = 0; i + 1 < b.size(); i++) {
    Type drift = A - A * exp((n - 1) * b(i)) - exp(g(i)) - sdb * sdb / 2;
    lp += dnorm(b(i + 1), b(i) + h * drift, sdb * sqrt(h), true);
    lp += dnorm(g(i + 1), g(i), exp(log_sdf) * sqrt(h), true);
  }
  for (int year = 0; year < log_catch.size(); year++) {
    Type taken = 0;
    for (int i = year * steps; i < (year + 1) * steps; i++) taken += h * exp(b(i) + g(i));
    lp += dnorm(log_catch(year), log_K + log(taken), exp(log_sdc), true);
    lp += dnorm(log_index(year), log_q + log_K + b(year * steps), exp(log_sdi), true);
  }
  Type log_Bmsy = log_K - log_n / (n - 1), log_Fmsy = log_m - log_Bmsy;
  Type log_B_Bmsy = log_K + b(b.size() - 1) - log_Bmsy, log_F_Fmsy = g(g.size() - 1) - log_Fmsy;
  ADREPORT(log_Bmsy); ADREPORT(log_Fmsy); ADREPORT(log_B_Bmsy); ADREPORT(log_F_Fmsy);
  return -lp;
}
