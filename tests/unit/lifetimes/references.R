# Makes the reference values of the lifetime tests. From the repository's root: Rscript tests/unit/lifetimes/references.R
# Needs the packages survival, numDeriv and emmeans.
library(survival)
library(numDeriv)

heading <- function(file, test) cat("\n", file, ": ", test, "\n", sep = "")
show <- function(label, values) cat("  ", label, ": ", paste(sprintf("%.14g", values), collapse = ", "), "\n", sep = "")
example <- function(name) read.csv(file.path("resources/examples", paste0(name, ".csv")))
blank_as <- function(values, fill) replace(values, is.na(values), fill)

# A data frame that samples.ts holds as text.
sample_of <- function(name) {
  source <- paste(readLines("tests/unit/lifetimes/samples.ts"), collapse = "\n")
  text <- regmatches(source, regexec(paste0(name, " = [`']([^`']*)"), source))[[1]][2]
  read.csv(text = gsub("\\n", "\n", text, fixed = TRUE))
}

# An open bound is NA, and so is a lower bound of 0.
interval_fit <- function(lower, upper, dist, n = rep(1, length(lower))) {
  rows <- data.frame(lower = replace(lower, lower %in% 0, NA), upper, n)[n > 0, ]
  survreg(Surv(lower, upper, type = "interval2") ~ 1, rows, weights = n, dist = dist,
          control = survreg.control(rel.tolerance = 1e-13, maxiter = 200))
}
show_fit <- function(fit) show("intercept, sigma, log-likelihood", c(coef(fit), fit$scale, fit$loglik[2]))

# Maximises by optim, polishes by Newton steps, and takes standard errors from the numerical Hessian.
show_maximum <- function(label, log_likelihood, start) {
  control <- list(fnscale = -1, parscale = abs(start), reltol = 1e-14, maxit = 20000)
  point <- suppressWarnings(optim(start, log_likelihood, control = control)$par)
  for (step in 1:3) point <- point - solve(hessian(log_likelihood, point), grad(log_likelihood, point))
  show(paste(label, "log-likelihood"), log_likelihood(point))
  show(paste(label, "estimates"), point)
  show(paste(label, "standard errors"), sqrt(diag(solve(-hessian(log_likelihood, point)))))
}

# Turnbull's self-consistency iteration for the masses on a grid. Both arguments have a row for each observation and a
# column for each point: whether its censoring interval holds the point, and whether its truncation window does.
self_consistent <- function(holds, window, n) {
  mass <- rep(1 / ncol(holds), ncol(holds))
  for (step in 1:100000) {
    mass <- mass * drop(crossprod(holds, n / (holds %*% mass)) + crossprod(1 - window, n / (window %*% mass)))
    mass <- mass / sum(mass)
  }
  mass
}
holds_points <- function(grid, lower, upper)
  1 * ((outer(lower, grid, "<") & outer(upper, grid, ">=")) | outer(upper, grid, "=="))

mixed <- sample_of("mixedCsv")
windowed <- sample_of("windowedCsv")
turbine <- read.csv("tests/data/turbine.csv")
fans <- example("fans")
lung <- example("lung")

# ---- fits.test.ts

heading("fits.test.ts", "agrees with survreg")
samples <- list(mixed = mixed, turbine = turbine,
                fans = with(fans, data.frame(lower = hours, upper = ifelse(status == 1, hours, NA), n = 1)))
for (dist in c("weibull", "exponential")) for (name in names(samples)) {
  fit <- with(samples[[name]], interval_fit(lower, upper, dist, n))
  errors <- sqrt(diag(vcov(fit)))
  show(paste(name, dist), c(fit$loglik[2], coef(fit), errors[1], if (dist == "weibull") fit$scale * c(1, errors[2])))
}

heading("fits.test.ts", "Q agrees with R's integrate() of the log density over each interval")
log_ratio <- function(t) dweibull(t, 0.9, 7, log = TRUE) - dweibull(t, 1.5, 4, log = TRUE)
expected_log_ratio <- function(lower, upper) {
  if (lower == upper) return(log_ratio(lower))
  integral <- integrate(function(t) log_ratio(t) * dweibull(t, 1.5, 4), lower, upper, rel.tol = 1e-12, abs.tol = 0)
  integral$value / diff(pweibull(c(lower, upper), 1.5, 4))
}
show("change in Q", with(mixed, sum(n * mapply(expected_log_ratio, blank_as(lower, 0), blank_as(upper, Inf)))))

heading("fits.test.ts", "the quantiles agree with predict.survreg")
fit <- survreg(Surv(hours, status) ~ 1, fans)
predicted <- predict(fit, fans[1, ], type = "quantile", p = 0.1, se.fit = TRUE)
show("10% quantile, standard error", unlist(predicted))

# ---- regression.test.ts

heading("regression.test.ts", "under every censoring and truncation")
# Each gives the distribution function and the density, from the linear predictor and sigma or the shape.
families <- list(
  exponential = list(\(t, m, s) pexp(t, exp(-m)), \(t, m, s) dexp(t, exp(-m))),
  weibull = list(\(t, m, s) pweibull(t, 1 / s, exp(m)), \(t, m, s) dweibull(t, 1 / s, exp(m))),
  lognormal = list(plnorm, dlnorm),
  loglogistic = list(\(t, m, s) plogis(log(t), m, s), \(t, m, s) dlogis(log(t), m, s) / t),
  gamma = list(\(t, m, s) pgamma(t, s, scale = exp(m)), \(t, m, s) dgamma(t, s, scale = exp(m))),
  normal = list(pnorm, dnorm)
)
# Each censoring interval is cut to its window.
windowed_from <- function(origin) {
  rows <- transform(windowed, entry = blank_as(entry, origin), cutoff = blank_as(cutoff, Inf))
  transform(rows, lower = pmax(blank_as(lower, origin), entry), upper = pmin(blank_as(upper, Inf), cutoff))
}
for (name in names(families)) {
  rows <- windowed_from(if (name == "normal") -Inf else 0)
  log_likelihood <- function(point) with(rows, {
    at <- function(part, t) families[[name]][[part]](t, point[1] + point[2] * x, point[3])
    seen <- ifelse(lower == upper, at(2, lower), at(1, upper) - at(1, lower))
    sum(n * (log(seen) - log(at(1, cutoff) - at(1, entry))))
  })
  show_maximum(name, log_likelihood, switch(name, exponential = c(1, 1), normal = c(4, 4, 4), c(1, 1, 1)))
}

heading("regression.test.ts", "a cure fraction")
cured <- sample_of("curedCsv")
show_maximum("shape, scale, cure:", function(p) with(cured, {
  survival <- p[3] + (1 - p[3]) * pweibull(t, p[1], p[2], lower.tail = FALSE)
  sum(n * log(ifelse(e == 1, (1 - p[3]) * dweibull(t, p[1], p[2]), survival)))
}), c(2, 4, 0.4))

heading("regression.test.ts", "two populations, from typed times")
typed <- example("two-failure-modes")$hours
hours <- as.numeric(gsub("[<+]", "", typed))
population <- function(shape, scale) {
  failed <- pweibull(hours, shape, scale)
  ifelse(endsWith(typed, "+"), 1 - failed, ifelse(startsWith(typed, "<"), failed, dweibull(hours, shape, scale)))
}
show_maximum("weight, then each shape and scale:",
             \(p) sum(log(p[1] * population(p[2], p[3]) + (1 - p[1]) * population(p[4], p[5]))), c(0.25, 1, 50, 5, 900))

heading("regression.test.ts and tests/e2e/lifetimes.spec.ts", "ratios, predictions and the ranking agree with survreg")
lung_fit <- function(dist) survreg(Surv(days, status == "dead") ~ age + sex, lung, dist = dist)
fit <- lung_fit("weibull")
case <- data.frame(age = 60, sex = "male")
scale <- predict(fit, case)
show("time ratio, hazard ratio", exp(coef(fit)["sexmale"] * c(1, -1 / fit$scale)))
show("10% quantile, standard error", unlist(predict(fit, case, type = "quantile", p = 0.1, se.fit = TRUE)))
show("mean life", scale * gamma(1 + fit$scale))
show("survival at 365", pweibull(365, 1 / fit$scale, scale, lower.tail = FALSE))
for (dist in c("weibull", "loglogistic", "exponential", "lognormal", "gaussian")) show(paste("AIC", dist), AIC(lung_fit(dist)))

# ---- curves.test.ts

heading("curves.test.ts and tests/e2e/lifetimes.spec.ts", "Kaplan-Meier curves, medians and the log-rank test")
curves <- survfit(Surv(days, status == "dead") ~ sex, lung, conf.type = "log-log")
for (sex in 1:2) show(paste(names(curves$strata)[sex], "median, limits"), unlist(quantile(curves[sex], 0.5)))
show("men at 365: at risk, survival, standard error, limits",
     with(summary(curves[2], times = 365), c(n.risk, surv, std.err, lower, upper)))
show("log-rank by sex", survdiff(Surv(days, status == "dead") ~ sex, lung)$chisq)
show("log-rank by ph.ecog", survdiff(Surv(days, status == "dead") ~ ph.ecog, lung)$chisq)

heading("curves.test.ts", "with late entry the log-rank test is the score test of coxph with exact ties")
channing <- subset(read.csv("tests/data/channing.csv"), age > ageentry)
show("score", coxph(Surv(ageentry, age, death) ~ gender, channing, ties = "exact")$score)

heading("curves.test.ts", "Turnbull's curve under both kinds of truncation")
grid <- seq(0.25, 16, 0.25)
rows <- windowed_from(0)
holds <- holds_points(grid, rows$lower, rows$upper)
window <- holds_points(grid, rows$entry, rows$cutoff)
mass <- self_consistent(holds, window, rows$n)
show("log-likelihood", sum(rows$n * log(holds %*% mass / window %*% mass)))
show("survival at 2, 3.5, 7", sapply(c(2, 3.5, 7), \(t) sum(mass[grid > t])))

heading("curves.test.ts", "the log-rank test for intervals")
cosmesis <- transform(example("cosmesis"), lower = blank_as(lower, 0), upper = blank_as(upper, Inf))
grid <- 1:100
holds <- holds_points(grid, cosmesis$lower, cosmesis$upper)
mass <- self_consistent(holds, 1 + 0 * holds, 1)
before <- apply(holds, 1, \(row) sum(mass[grid >= min(grid[row == 1])]))
after <- apply(holds, 1, \(row) sum(mass[grid > max(grid[row == 1])]))
s_log_s <- function(s) ifelse(s > 0, s * log(s), 0)
scores <- (s_log_s(before) - s_log_s(after)) / (before - after)
first <- cosmesis$treatment == cosmesis$treatment[1]
show("chi-square", sum(scores[first])^2 / (var(scores) * sum(first) * mean(!first)))

# ---- codings.test.ts, on the data of codings.ts

show_curve <- function(steps) for (i in seq_along(steps$time))
  show("time, survival, standard error", c(steps$time[i], steps$surv[i], steps$std.err[i]))

heading("codings.test.ts", "right-censored times")
days <- c(30, 45, 45, 60, 90, 90, 120, 150, 210, 240, 300, 330, 400, 400, 400)
died <- c(1, 1, 0, 1, 1, 1, 0, 1, 1, 0, 1, 1, 0, 0, 0)
show_fit(survreg(Surv(days, died) ~ 1))
show_curve(summary(survfit(Surv(days, died) ~ 1), times = c(45, 90, 330)))

heading("codings.test.ts and tests/e2e/lifetimes.spec.ts", "non-detects")
values <- c(0.5, 0.5, 0.5, 0.5, 0.7, 1, 1, 1, 1.4, 2.2, 3.1, 6.5)
detected <- c(0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 1, 1)
show_fit(survreg(Surv(values, detected, type = "left") ~ 1, dist = "lognormal"))
# P(T > t) is 1 less the survival of 10 - T just before 10 - t.
reversed <- summary(survfit(Surv(10 - values, detected) ~ 1), times = 10 - c(1, 0.7, 0.5) - 1e-6)
show_curve(list(time = c(1, 0.7, 0.5), surv = 1 - reversed$surv, std.err = reversed$std.err))

heading("codings.test.ts", "ranges")
show_fit(interval_fit(c(0, 500, 1000, 2500, 4000), c(500, 1000, 2500, 4000, NA), "weibull", c(3, 5, 8, 6, 10)))

heading("codings.test.ts", "the remarks censor on either side")
show_fit(interval_fit(c(NA, NA, 0.7, 1.4, 2.2, 3.1, 5), c(0.5, 1, 0.7, 1.4, 2.2, 3.1, NA), "lognormal"))

# ---- reading-warnings.test.ts

heading("reading-warnings.test.ts", "gives the lognormal fit: row limits, titres, dates, a word above its limit")
show_fit(interval_fit(c(NA, 0.5, 1, 3, 5, 9), c(0.5, 2, 2, 3, 5, NA), "lognormal"))
show_fit(interval_fit(c(NA, 10, 20, 80, 160, 640), c(10, 10, 20, 80, 160, NA), "lognormal"))
show_fit(interval_fit(c(NA, 1.5, 3.5, 6), c(0.25, 1.5, 3.5, NA), "lognormal"))
show_fit(interval_fit(c(31, 28, 35, 33, 38, 40), c(31, 28, 35, 33, 38, NA), "lognormal"))

# ---- standard-distributions.test.ts

heading("standard-distributions.test.ts", "the gamma has R's tail: value, derivative, minus the second derivative")
points <- list(`0.3` = c(0.003, 0.27, 1.36, 14), `1` = c(0.01, 0.9, 2.2, 35), `2` = c(0.02, 1.8, 3.4, 65),
               `40` = c(0.4, 36, 49, 1205), `3000` = c(30, 2700, 3601, 90005))
for (name in names(points)) for (x in points[[name]]) {
  shape <- as.numeric(name)
  # The shape is multiplied by exp(u - 1) at a fixed mean: numDeriv's steps are relative, so it differentiates at 1.
  log_tail <- function(u) pgamma(x * exp(u - 1), shape * exp(u - 1), lower.tail = x < shape, log.p = TRUE)
  show(paste("shape", shape, "at", x), c(log_tail(1), grad(log_tail, 1), -hessian(log_tail, 1)))
}

# ---- means-and-tests.test.ts, and "marginal means and tests of terms are chosen in the form" in lifetimes.spec.ts

library(emmeans)
graded <- transform(subset(lung, !is.na(ph.ecog)), ecog = factor(pmin(ph.ecog, 2)), dead = status == "dead")
tight <- survreg.control(rel.tolerance = 1e-13)
show_grid <- function(label, grid) {
  rows <- summary(grid, infer = TRUE)
  show(paste(label, "estimates"), rows[[attr(rows, "estName")]])
  show(paste(label, "standard errors"), rows$SE)
  if (label == "contrasts") show("Tukey's p", rows$p.value)
}
wald <- function(rows, estimates, covariance)
  drop(t(rows %*% estimates) %*% solve(rows %*% covariance %*% t(rows), rows %*% estimates))

for (dist in c("weibull", "gaussian")) {
  heading("means-and-tests.test.ts", paste(dist, "agrees with emmeans and joint Wald tests"))
  fit <- survreg(Surv(days, dead) ~ age + sex * ecog, graded, dist = dist, control = tight)
  means <- suppressMessages(emmeans(fit, "ecog", type = "lp", df = Inf))
  show_grid("means", means)
  show_grid("contrasts", pairs(means))
  # Under sum-to-zero contrasts, a type III test is that of the term's own coefficients.
  summed <- graded
  summed$sex <- C(factor(summed$sex), contr.sum)
  summed$ecog <- C(summed$ecog, contr.sum)
  fit <- update(fit, data = summed)
  x <- model.matrix(~ age + sex * ecog, summed)
  term <- attr(x, "assign")
  covariance <- vcov(fit)[seq_along(term), seq_along(term)]
  show("type III", sapply(1:4, function(k) wald(diag(ncol(x))[term == k, , drop = FALSE], coef(fit), covariance)))
  # Type II: the term's columns, less their projection on the terms that do not contain it.
  others <- list(c(0, 2, 3, 4), c(0, 1, 3), c(0, 1, 2), 0:3)
  show("type II", sapply(1:4, function(k)
    wald(crossprod(qr.resid(qr(x[, term %in% others[[k]]]), x[, term == k]), x), coef(fit), covariance)))
}

heading("means-and-tests.test.ts", "an offset is held at its mean")
fit <- survreg(Surv(days, dead) ~ sex + offset(log(age)), graded, control = tight)
show("means", cumsum(coef(fit)) + mean(log(graded$age)))

heading("means-and-tests.test.ts", "the gamma's means are log scales, and with cure they are those of the uncured")
male <- 1 + (graded$sex == "male")
show_maximum("gamma: female, male, shape;", function(p) with(graded, sum(ifelse(dead,
  dgamma(days, p[3], scale = exp(p[male]), log = TRUE),
  pgamma(days, p[3], scale = exp(p[male]), lower.tail = FALSE, log.p = TRUE)))), c(6, 5.5, 1.4))
# The test makes every fourth row a survivor to day 5,000.
cured <- seq_len(nrow(graded)) %% 4 == 0
show_maximum("cure: female, male, shape, fraction;", function(p) with(graded, sum(log(ifelse(dead & !cured,
  (1 - p[4]) * dweibull(days, p[3], exp(p[male])),
  p[4] + (1 - p[4]) * pweibull(ifelse(cured, 5000, days), p[3], exp(p[male]), lower.tail = FALSE))))), c(6, 5.8, 1.3, 0.3))

heading("lifetimes.spec.ts", "marginal means and tests of terms are chosen in the form")
fit <- survreg(Surv(days, status == "dead") ~ age + sex, lung, control = tight)
show_grid("means", emmeans(fit, "sex", type = "lp", df = Inf))
show("chi-square of sex", coef(fit)[3]^2 / vcov(fit)[3, 3])
