# Direct maximisation of a log-likelihood, for references.R here and in ../mixtures.

heading <- function(file, test) cat("\n", file, ": ", test, "\n", sep = "")
report <- function(name, values) cat(" ", name, format(unname(values), digits = 11), "\n")

# Central differences, which are accurate enough for Newton steps to polish a maximum.
gradient_of <- function(f, at, step = 1e-5) {
  sapply(seq_along(at), function(j) {
    h <- replace(0 * at, j, step * max(1, abs(at[j])))
    (f(at + h) - f(at - h)) / (2 * h[j])
  })
}

maximise <- function(log_likelihood, start) {
  objective <- function(at) {
    value <- suppressWarnings(-log_likelihood(at))
    if (is.finite(value)) value else 1e100
  }
  gradient <- function(at) gradient_of(objective, at)
  at <- optim(start, objective, gradient, method = "BFGS", control = list(reltol = 1e-15, maxit = 5000))$par
  for (step in 1:4) {
    information <- optimHess(at, objective, gradient, control = list(ndeps = 1e-4 * pmax(0.1, abs(at))))
    at <- at - solve(information, gradient(at))
  }
  list(estimate = at, maximum = -objective(at), error = sqrt(diag(solve(information))))
}

# The 95% profile-likelihood limits of parameter j.
profile_limits <- function(log_likelihood, fit, j) {
  excess <- function(value) {
    held <- maximise(function(rest) log_likelihood(append(rest, value, j - 1)), fit$estimate[-j])
    2 * (fit$maximum - held$maximum) - qchisq(0.95, 1)
  }
  sapply(c(-1, 1), function(side) {
    distance <- uniroot(\(d) excess(fit$estimate[j] + side * d * fit$error[j]), c(1, 3.2), tol = 1e-9)$root
    fit$estimate[j] + side * distance * fit$error[j]
  })
}
