# Writes squarem.json: how many EM steps R's SQUAREM takes on Hasselblad's Poisson mixture, from seeded starts.
# From the repository's root: Rscript tests/unit/library/squarem.R
notices <- read.csv("resources/examples/death-notices.csv")
deaths <- notices$deaths
days <- notices$days
parts <- function(p) cbind(p[1] * dpois(deaths, p[2]), (1 - p[1]) * dpois(deaths, p[3]))
step <- function(p) {
  expected <- days * parts(p) / rowSums(parts(p))
  c(sum(expected[, 1]) / sum(days), colSums(deaths * expected) / colSums(expected))
}
deviance <- function(p) -sum(days * log(rowSums(parts(p))))

set.seed(1)
starts <- round(cbind(runif(200, 0.05, 0.95), runif(200, 0, 4), runif(200, 0, 4)), 3)
count <- function(...) apply(starts, 1, function(start) suppressWarnings(SQUAREM::squarem(start, step, ...))$fpevals)
maximum <- SQUAREM::squarem(c(0.3, 1, 2.5), step, deviance, control = list(tol = 1e-13))$par
jsonlite::write_json(
  list(
    estimates = maximum,
    standardErrors = sqrt(diag(solve(numDeriv::hessian(deviance, maximum)))),
    rate = max(eigen(numDeriv::jacobian(step, maximum))$values),
    starts = list(weight = starts[, 1], first = starts[, 2], second = starts[, 3]),
    withObjective = count(deviance),
    without = count()
  ),
  "tests/unit/library/squarem.json",
  digits = 10, auto_unbox = TRUE
)
