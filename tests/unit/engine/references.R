# Makes the values that the tests of the engine, the formulas and the importer take from R.
# From the repository's root: Rscript tests/unit/engine/references.R
options(digits = 10)
show <- function(name, value) {
  cat("\n", name, "\n", sep = "")
  print(value)
}

# ABO counts are in the order A, B, AB, O.
abo <- function(p, q, n) {
  r <- 1 - p - q
  if (min(p, q, r) < 0) return(-1e10)
  sum((n * log(c(p^2 + 2 * p * r, q^2 + 2 * q * r, 2 * p * q, r^2)))[n > 0])
}
maximum <- function(n) optim(c(0.2, 0.2), function(x) abo(x[1], x[2], n), control = list(fnscale = -1, reltol = 1e-16))
north <- c(47, 38, 8, 54)
south <- c(212, 103, 39, 148)
fits <- lapply(list(north, south, north + south), maximum)
values <- sapply(fits, `[[`, "value")
show("analysis.test.ts: p[A] in the south, both log-likelihoods, the statistic", c(fits[[2]]$par[1], values[1:2], 2 * sum(values * c(1, 1, -1))))

counting <- function(x) {
  homozygous <- north[1:2] * x / (x + 2 * (1 - sum(x)))
  (north[1:2] + homozygous + north[3]) / (2 * sum(north))
}
show("diagnostics.test.ts: the rate of convergence", max(eigen(numDeriv::jacobian(counting, fits[[1]]$par))$values))

limit <- function(profile, n, range) {
  uniroot(function(x) 2 * (max(maximum(n)$value, profile(range[1])) - profile(x)) - qchisq(0.95, 1), range, tol = 1e-13)$root
}
over <- function(f, upper) optimize(f, c(0, upper), maximum = TRUE, tol = 1e-12)$objective
ofA <- function(p) over(function(q) abo(p, q, north), 1 - p)
ofO <- function(r) over(function(q) abo(1 - r - q, q, north), 1 - r)
ofB <- function(q) over(function(p) abo(p, q, c(30, 0, 0, 70)), 1 - q)
show("intervals.test.ts: the profile limits of p[A]", c(limit(ofA, north, c(0.1, 0.21)), limit(ofA, north, c(0.21, 0.4))))
show("intervals.test.ts: of p[O]", c(limit(ofO, north, c(0.4, 0.61)), limit(ofO, north, c(0.61, 0.8))))
show("intervals.test.ts: of p[B] on the boundary", limit(ofB, c(30, 0, 0, 70), c(0, 0.1)))

motors <- read.csv("tests/data/motors.csv")
show("ratios.test.ts", coef(survival::survreg(survival::Surv(time, status) ~ I(1 / (temp + 273.15)), motors)))
show("numeric.test.ts", c(pgamma(1100, 1051), qnorm(0.975), qt(0.995, 10), qt(0.975, 10), qf(0.95, 3, 20)))

small <- data.frame(x = c(1, 2, 4, 8, 3, 5), a = c("p", "q", "r"), b = rep(c("u", "v"), each = 3))
for (terms in c("a*b", "0 + a + b", "a:b", "a/b", "x:a", "x + x:a", "0 + x + a:b + a", "b:a + a", "x:a + b:a"))
  show(paste("formula/design.test.ts:", terms), colnames(model.matrix(as.formula(paste("~", terms)), small)))

weights <- c(21.4, 23.9, 19.8, 25.1, 22.6, 20.3, 24.4, 22)
lengths <- c(9.1, 9.9, 8.7, 10.4, 9.5, 8.8, 10.1, 9.6)
summaries <- function(x) c(total = sum(x), mean = mean(x), sd = sd(x), sem = sd(x) / sqrt(8), median = median(x), range(x))
show("files/summaries.test.ts", rbind(summaries(weights), summaries(lengths)))
