# The expected values of the missing-normal and factor tests. From the repository's root:
# Rscript tests/unit/multivariate/references.R
suppressMessages(library(lavaan))
source("tests/unit/multivariate/maximise.R")

air <- read.csv("resources/examples/air-quality.csv")
abilities <- read.csv("resources/examples/abilities.csv")
spatial <- c("visual", "cubes", "lozenges")
# As `withGaps` in samples.ts.
incomplete <- abilities
incomplete[(3 * row(abilities) + 5 * col(abilities)) %% 11 == 0] <- NA

# The rows of each missing-data pattern, in the columns that they have.
patterns_of <- function(data) {
  lapply(split(data, apply(is.na(data), 1, paste, collapse = "")), \(rows) as.matrix(rows[which(!is.na(rows[1, ]))]))
}
normal_log_likelihood <- function(patterns, mean, covariance) {
  sum(sapply(patterns, function(rows) {
    own <- covariance[colnames(rows), colnames(rows), drop = FALSE]
    if (!(det(own) > 1e-12)) return(-Inf)
    -sum(log(det(2 * pi * own)) + mahalanobis(rows, mean[colnames(rows)], own)) / 2
  }))
}

heading("fits.test.ts", "air quality matches lavaan, and imputations keep what was observed")
fit <- suppressWarnings(lavCor(air, missing = "ml", se = "standard", output = "fit", h1 = TRUE))
ozone <- subset(parameterEstimates(fit), lhs == "Ozone" & op == "~1")
report("mean[Ozone] and its standard error", c(ozone$est, ozone$se))
moments <- fitted(fit)
distances <- sapply(patterns_of(air), function(rows) {
  own <- colnames(rows)
  nrow(rows) * mahalanobis(colMeans(rows), moments$mean[own], moments$cov[own, own])
})
report("Little's statistic", sum(distances))
report("listwise mean", mean(na.omit(air)$Ozone))

heading("tests/e2e/multivariate.spec.ts", "Missing values and Factor analysis go from a file to R's numbers")
report("mean[Ozone]", ozone$est)
fit <- factanal(abilities, 3, rotation = "none", control = list(opt = list(factr = 1)))
report("uniqueness[visual]", fit$uniquenesses["visual"])

# Factors largest first, each with a positive sum of loadings.
solution_of <- function(loadings) {
  loadings <- unclass(loadings)[, order(-colSums(loadings^2))]
  loadings <- sweep(loadings, 2, sign(colSums(loadings)), "*")
  list(loadings = loadings, correlations = solve(crossprod(qr.solve(unclass(fit$loadings), loadings))))
}
orthogonal <- varimax(fit$loadings, eps = 1e-14)$loadings
solutions <- list(varimax = solution_of(orthogonal), promax = solution_of(promax(orthogonal)$loadings))

heading("fits.test.ts", "promax and the test of fit match factanal")
report("loading[2, visual]", solutions$promax$loadings["visual", 2])
report("cor[1, 2]", solutions$promax$correlations[1, 2])
report("statistic", fit$STATISTIC)

heading("fits.test.ts", "scores are the regression scores")
second <- scale(abilities)[2, ] * sqrt(nrow(abilities) / (nrow(abilities) - 1))
for (rotation in names(solutions)) {
  with(solutions[[rotation]], {
    implied <- loadings %*% correlations %*% t(loadings) + diag(fit$uniquenesses)
    report(rotation, correlations %*% t(loadings) %*% solve(implied, second))
  })
}

heading("fits.test.ts", "factors with gaps match lavaan")
measures <- fitMeasures(efa(incomplete, nfactors = 3, missing = "ml", output = "lavaan"), c("logl", "rmsea"))
report("log-likelihood", measures[["logl"]])
report("RMSEA", measures[["rmsea"]])

heading("fits.test.ts", "scores of rows with gaps match lavaan")
fit <- cfa("f =~ visual + cubes + lozenges", incomplete[spatial], missing = "ml", std.lv = TRUE)
report("scores", lavPredict(fit)[1:4])

heading("fits.test.ts", "profile intervals match constrained maximisation in R")
named <- function(matrix, names) structure(matrix, dimnames = list(names, names))
pair <- c("Ozone", "Temp")
patterns <- patterns_of(air[pair])
# The means, the SDs and the correlation.
bivariate <- function(p) {
  normal_log_likelihood(patterns, setNames(p[1:2], pair), named(outer(p[3:4], p[3:4]) * c(1, p[5], p[5], 1), pair))
}
fit <- maximise(bivariate, c(42, 78, 32, 9.4, 0.7))
report("mean[Ozone]", profile_limits(bivariate, fit, 1))
report("cor[Ozone, Temp]", profile_limits(bivariate, fit, 5))
patterns <- patterns_of(abilities[spatial])
# The standardised uniquenesses and the SDs. The means are the sample's, whatever the covariance.
one_factor <- function(p) {
  if (any(p[1:3] > 1)) return(-Inf)
  covariance <- (tcrossprod(sqrt(1 - p[1:3])) + diag(p[1:3])) * outer(p[4:6], p[4:6])
  normal_log_likelihood(patterns, colMeans(abilities[spatial]), named(covariance, spatial))
}
report("uniqueness[cubes]", profile_limits(one_factor, maximise(one_factor, c(0.6, 0.77, 0.5, 1.2, 1.2, 1.1)), 2))
