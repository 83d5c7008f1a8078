# Writes term-tests.json: simulated, unbalanced data, with lmerTest's tests and emmeans' means. Run it from the repository's root.
suppressMessages({ library(lmerTest); library(emmeans) })
emm_options(lmer.df = "satterthwaite")
set.seed(14)
data <- expand.grid(strain = paste0("s", 1:7), env = c("e1", "e2", "e3"), trial = paste0("t", 1:5), stringsAsFactors = FALSE)
data$geno <- c("g1", "g1", "g2", "g2", "g2", "g3", "g3")[match(data$strain, paste0("s", 1:7))]
data$line <- c("a", "b", "a", "b", "c", "a", "b")[match(data$strain, paste0("s", 1:7))]
data$x <- round(rnorm(nrow(data), 3), 2)
data$y <- round(10 + rnorm(7)[factor(data$strain)] + rnorm(5)[factor(data$trial)] + data$x / 2 +
  rnorm(15, sd = 0.7)[interaction(data$trial, data$env)] + rnorm(nrow(data)), 2)
data <- data[sort(sample(nrow(data), 88)), ]
data$site <- ifelse(data$geno == "g3" & data$env == "e3", "e2", data$env)

fitOf <- function(terms) suppressMessages(lmer(as.formula(paste("y ~", terms, "+ (1 | trial/env)")), data,
  control = lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10))))
rowsOf <- function(table, names) lapply(names, function(name)
  list(name = name, statistic = table[name, "F value"], df = table[name, "NumDF"], df2 = table[name, "DenDF"]))
byAnova <- function(terms, type, names = NULL) {
  table <- suppressMessages(anova(fitOf(terms), type = type))
  list(terms = terms, type = type, tests = rowsOf(table, if (is.null(names)) rownames(table) else names))
}
# The joint test that a factor's marginal means are equal, or all zero.
byMeans <- function(terms, factor, zero = FALSE) {
  fit <- fitOf(terms)
  means <- suppressMessages(emmeans(fit, factor))
  rows <- if (zero) means@linfct else contrast(means, "trt.vs.ctrl")@linfct
  table <- contest(fit, rows[, names(fixef(fit)), drop = FALSE])
  rownames(table) <- factor
  shown <- as.data.frame(summary(means))
  list(terms = terms, type = "III", tests = rowsOf(table, factor), factor = factor,
    means = data.frame(level = as.character(shown[[factor]]), estimate = shown$emmean, standardError = shown$SE, df = shown$df))
}
# lmerTest does not see nesting. Type II then compares the means weighted by their rows.
byWeightedMeans <- function(terms, factor) {
  fit <- fitOf(terms)
  means <- rowsum(model.matrix(fit), data[[factor]]) / c(table(data[[factor]]))
  table <- contest(fit, sweep(means[-1, ], 2, means[1, ]))
  list(terms = terms, type = "II", tests = list(list(name = factor, statistic = table$`F value`, df = table$NumDF)))
}
cases <- list(
  byAnova("geno * env * x", "III"), byAnova("geno * env * x", "II"), byAnova("geno * env + poly(x, 2)", "II"),
  byAnova("ordered(geno) * env", "III"), byAnova("geno * site", "II"), byAnova("geno * site", "III", "geno:site"),
  byWeightedMeans("geno + strain", "geno"), byWeightedMeans("geno / line", "geno"), byAnova("geno + strain", "III", "strain"), byAnova("geno / env", "III", "geno:env"),
  byMeans("geno + strain", "geno"), byMeans("strain + geno + x", "geno"), byMeans("geno / strain", "geno"),
  byMeans("geno / line", "geno"), byMeans("geno * env + strain", "env"), byMeans("geno + strain * env", "env"),
  byMeans("0 + geno * env", "geno", zero = TRUE), byMeans("0 + geno * env", "env"), byMeans("0 + geno + env", "geno", zero = TRUE)
)
jsonlite::write_json(list(csv = paste(capture.output(write.csv(data, row.names = FALSE, quote = FALSE)), collapse = "\n"), cases = cases),
  "tests/unit/mixed/term-tests.json", auto_unbox = TRUE, digits = 8)
