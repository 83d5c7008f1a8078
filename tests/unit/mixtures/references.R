# The expected values of the mixture tests. From the repository's root: Rscript tests/unit/mixtures/references.R
suppressMessages(library(mclust))
source("tests/unit/multivariate/maximise.R")

geyser <- read.csv("resources/examples/old-faithful.csv")
deaths <- read.csv("resources/examples/death-notices.csv")
data_set <- function(name) read.csv(sprintf("tests/data/%s.csv", name))
control <- emControl(tol = 1e-14, itmax = 1e5)

# The best of mclust's EM from its own start and from random ones, among the fits that `admits` accepts.
best_mclust <- function(x, components, model, admits = \(fit) TRUE, starts = 40) {
  set.seed(1)
  x <- as.matrix(x)
  standardised <- scale(x)
  partition <- function(index) {
    if (index %% 2 == 0) return(sample(rep_len(seq_len(components), nrow(x))))
    centres <- unique(standardised)[sample(nrow(unique(standardised)), components), , drop = FALSE]
    apply(standardised, 1, function(row) which.min(colSums((t(centres) - row)^2)))
  }
  memberships <- c(list(Mclust(x, components, model, verbose = FALSE)$z), lapply(seq_len(starts), \(i) unmap(partition(i))))
  fits <- lapply(memberships, function(z) me(x, model, z, control = control))
  fits <- Filter(function(fit) !is.na(fit$loglik) && admits(fit), fits)
  fits[[which.max(sapply(fits, `[[`, "loglik"))]]
}

heading("fits.test.ts", "waiting times match R, and the bootstrap rejects one component")
waiting <- function(p) sum(log(p[1] * dnorm(geyser$waiting, p[2], p[3]) + (1 - p[1]) * dnorm(geyser$waiting, p[4], p[5])))
fit <- maximise(waiting, c(0.35, 55, 6, 80, 6))
report("standard error of mean[1]", fit$error[2])
report("log-likelihood", fit$maximum)

heading("fits.test.ts", "profile intervals match constrained maximisation in R")
report("weight[1]", profile_limits(waiting, fit, 1))
report("mean[1]", profile_limits(waiting, fit, 2))
report("sd[2]", profile_limits(waiting, fit, 5))

heading("fits.test.ts", "reaches mclust's best maximum")
report("iris", best_mclust(data_set("iris")[1:4], 3, "EEE")$loglik)
report("galaxies", best_mclust(data_set("galaxies"), 4, "E")$loglik)

heading("fits.test.ts", "reaches a maximum that is not round groups far apart")
report("banknotes", best_mclust(data_set("banknotes"), 2, "VVV")$loglik)
report("crabs", best_mclust(data_set("crabs"), 2, "VVV")$loglik)
report("thyroid", best_mclust(data_set("thyroid"), 2, "VVI")$loglik)

heading("fits.test.ts", "a maximum squeezed onto two rows is set aside, unless it is the only one")
# There are many higher maxima with one very narrow component, some of them on five rows or more.
balanced <- function(fit) with(fit$parameters$variance, max(sigmasq) < 20^2 * min(sigmasq))
report("log-likelihood, with every SD over 1/20 of the widest", best_mclust(data_set("galaxies"), 5, "V", balanced)$loglik)
report("log-likelihood, with three rows or more in each", best_mclust(data_set("galaxies"), 5, "V", \(fit) min(colSums(fit$z)) > 2.5)$loglik)

heading("fits.test.ts", "takes the death notices to their maximum in 200 evaluations")
notices <- function(p) with(deaths, sum(days * log(p[1] * dpois(deaths, p[2]) + (1 - p[1]) * dpois(deaths, p[3]))))
report("weight[1]", maximise(notices, c(0.3, 1, 2.5))$estimate[1])

heading("fits.test.ts", "memberships match mclust")
fit <- best_mclust(geyser, 2, "VVV", starts = 0)
first <- which.min(fit$parameters$mean[1, ])
report("probability[1] of rows 24 and 244", fit$z[c(24, 244), first])
report("assigned", c(sum(map(fit$z) == first), sum(map(fit$z) != first)))

heading("tests/e2e/multivariate.spec.ts", "Mixture goes from a file to R's numbers")
report("weight[1]", fit$parameters$pro[first])

binomials <- function(y, trials, count = 1) {
  function(p) sum(count * log(p[1] * dbinom(y, trials, p[2]) + (1 - p[1]) * dbinom(y, trials, p[3])))
}

heading("fits.test.ts", "boys in Saxon families of twelve (Geissler 1889) match R")
families <- c(3, 24, 104, 286, 670, 1033, 1343, 1112, 829, 478, 181, 45, 7)
fit <- maximise(binomials(0:12, 12, families), c(0.7, 0.48, 0.6))
report("log-likelihood", fit$maximum)
report("weight[1] and its standard error", c(fit$estimate[1], fit$error[1]))
report("probability[2] and its standard error", c(fit$estimate[3], fit$error[3]))

heading("fits.test.ts", "a binomial mixture with unequal trials matches R")
row <- 1:60
trials <- 5 + row %% 7
fit <- maximise(binomials(ifelse(row %% 3 == 0, trials - row %% 4, row %% 4), trials), c(0.6, 0.2, 0.8))
report("log-likelihood", fit$maximum)
report("probability[1] and its standard error", c(fit$estimate[2], fit$error[2]))

heading("fits.test.ts", "two exponential components match R")
quantiles <- function(count, mean) -mean * log((seq_len(count) - 0.5) / count)
x <- c(quantiles(60, 1), quantiles(40, 8))
exponentials <- function(p) sum(log(p[1] * dexp(x, 1 / p[2]) + (1 - p[1]) * dexp(x, 1 / p[3])))
fit <- maximise(exponentials, c(0.6, 1, 8))
report("log-likelihood", fit$maximum)
report("weight[1] and its standard error", c(fit$estimate[1], fit$error[1]))
report("mean[2] and its standard error", c(fit$estimate[3], fit$error[3]))
report("limits of mean[2]", profile_limits(exponentials, fit, 3))

heading("scales.test.ts", "the tone data reach the maximum of mclust")
report("log-likelihood", best_mclust(data_set("tones"), 2, "VVV", starts = 0)$loglik)
