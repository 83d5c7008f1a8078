# Prints the values that the mixed model's tests take from R. Run it from the repository's root. See also term-tests.R.
suppressMessages({ library(lmerTest); library(emmeans) })
emm_options(lmer.df = "satterthwaite", msg.interaction = FALSE, msg.nesting = FALSE)

show <- function(file, test, ...) {
  values <- unlist(list(...))
  cat(sprintf("\n%s: %s\n", file, test), sprintf("  %s = %.10g\n", names(values), values), sep = "")
}
tight <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10))
# do.call puts the arguments' values in the call, which ranova and profile evaluate again.
fitOf <- function(formula, data, REML = TRUE) do.call(lmer, list(formula, data, REML = REML, control = tight))
logLikelihood <- function(fit) as.numeric(logLik(fit))
coefficient <- function(fit, name) coef(summary(fit))[name, c("Estimate", "Std. Error", "df")]
components <- function(fit) with(as.data.frame(VarCorr(fit)), setNames(sdcor, paste(grp, var1, var2)))
effect <- function(fit, group, level) {
  effects <- as.data.frame(ranef(fit))
  effects[effects$grpvar == group & effects$grp == level, c("condval", "condsd")][1, ]
}
rowOf <- function(table, row) Filter(is.numeric, as.list(as.data.frame(table)[row, ]))

sleep <- read.csv("resources/examples/sleepstudy.csv")
penicillin <- read.csv("resources/examples/penicillin.csv")
allOats <- read.csv("resources/examples/oats.csv", stringsAsFactors = TRUE)
read <- function(name) read.csv(sprintf("tests/data/%s.csv", name))
# As in data.ts.
oats <- allOats[-c(3, 17, 18, 40, 66), ]
at <- seq_len(nrow(sleep)) - 1
unbalanced <- transform(sleep,
  Phase = ifelse(at %% 10 < 3, "early", ifelse(at %% 10 < 6, "middle", "late")),
  Arm = ifelse(at %/% 10 %% 3 == 2, "b", "a")
)[at %% 7 != 6, ]

file <- "estimates.test.ts"
slopes <- fitOf(Reaction ~ Days + (Days | Subject), sleep)
show(file, "the sleep study by REML (also used by its last tests, input.test.ts and kernels.test.ts)",
  logLikelihood = logLikelihood(slopes), intercept = coefficient(slopes, "(Intercept)"),
  Days = coefficient(slopes, "Days"), components(slopes), effect(slopes, "Subject", "308"),
  fitted = fitted(slopes)[2], line = coef(slopes)$Subject["308", ])
byML <- fitOf(Reaction ~ Days + (Days | Subject), sleep, REML = FALSE)
limits <- confint(byML, quiet = TRUE, oldNames = FALSE)
show(file, "profile intervals by ML", logLikelihood = logLikelihood(byML), lower = limits[, 1], upper = limits[, 2])
fit <- fitOf(Reaction ~ Phase * Arm + (Days | Subject), unbalanced)
show(file, "type III tests on unbalanced data", logLikelihood = logLikelihood(fit),
  interaction = coefficient(fit, "Phaselate:Armb"),
  sapply(c("Phase", "Arm", "Phase:Arm"), function(term) rowOf(anova(fit)[3:6], term), simplify = FALSE))
intercepts <- fitOf(Reaction ~ Days + (1 | Subject), sleep)
show(file, "a likelihood-ratio test of the random slope",
  statistic = 2 * (logLikelihood(slopes) - logLikelihood(intercepts)))

file <- "designs.test.ts"
fit <- fitOf(yield ~ Variety * factor(nitro) + (1 | Block / Variety), oats)
means <- emmeans(fit, "nitro")
variances <- components(fit)^2
fixed <- var(predict(fit, re.form = NA))
show(file, "an unbalanced split plot", logLikelihood = logLikelihood(fit), sd = components(fit), variance = variances,
  Variety = rowOf(anova(fit), "Variety"), mean = rowOf(summary(means), 2),
  contrast = rowOf(summary(pairs(means), infer = TRUE), 4),
  plots = rowOf(ranova(fit), 2), blocks = rowOf(ranova(fit), 3),
  block = effect(fit, "Block", "I"), plot = effect(fit, "Variety:Block", "Golden Rain:I"),
  r2 = c(marginal = fixed, conditional = fixed + sum(variances[1:2])) / (fixed + sum(variances)),
  fitted = fitted(fit)[1])
holm <- summary(pairs(means), infer = TRUE, adjust = "holm")
show(file, "Holm's adjustment", first = rowOf(holm, 1), last = rowOf(holm, 6))
fit <- fitOf(yield ~ Variety * nitro + offset(10 * nitro^2) + (1 | Block / Variety), oats)
show(file, "means hold a covariate and an offset at their means",
  rowOf(summary(emmeans(fit, "Variety", offset = mean(10 * oats$nitro^2))), 3))
fit <- fitOf(diameter ~ (1 | plate) + (1 | sample), penicillin)
show(file, "crossed intercepts (also used by e2e/mixed.spec.ts)", logLikelihood = logLikelihood(fit),
  coefficient(fit, "(Intercept)"), plate = effect(fit, "plate", "a"), sample = effect(fit, "sample", "A"))
show(file, "a slope is tested with its correlation, and a lone intercept against the linear model",
  slope = ranova(slopes)$LRT[2], intercept = ranova(intercepts)$LRT[2])
show(file, "the studentised range",
  tail = ptukey(sqrt(2) * c(1, 3, 5, 2.5), c(3, 5, 10, 24), c(2, 10, 40, 1000), lower.tail = FALSE),
  critical = qtukey(0.95, 12, 60) / sqrt(2))

file <- "field.test.ts"
show(file, "a cycle and a spline reach the likelihoods of lme4",
  cycle = logLikelihood(fitOf(follicles ~ sin(2 * pi * Time) + cos(2 * pi * Time) + (1 | Mare), read("ovary"), FALSE)),
  spline = logLikelihood(fitOf(Reaction ~ splines::ns(Days, 3) + (1 | Subject), sleep, FALSE)))
show(file, "two visits identify a random slope",
  logLikelihood = logLikelihood(nlme::lme(y ~ t, read("two-visits"), ~ t | id)))
fit <- suppressMessages(fitOf(y ~ geno + strain + (1 | trial), read("strains")))
means <- emmeans(fit, "geno")
show(file, "genotypes are tested on the means of their strains (also used by e2e/mixed.spec.ts)",
  test(contrast(means, "trt.vs.ctrl"), joint = TRUE), g2 = rowOf(summary(means), 2))
fit <- fitOf(yield ~ 0 + Variety * factor(nitro) + (1 | Block / Variety), allOats)
show(file, "without an intercept, the first factor's test is that its marginal means are zero",
  test(emmeans(fit, "Variety"), joint = TRUE))
show(file, "a profile reaches a bound that lies on another ridge", deviance = 2 * (
  logLikelihood(fitOf(distance ~ age + (age | Subject), read("orthodont"), FALSE)) -
    logLikelihood(fitOf(distance ~ age + (0 + age | Subject), read("orthodont"), FALSE))))

fit <- fitOf(yield ~ Variety * factor(nitro) + (1 | Block / Variety), allOats)
show("e2e/mixed.spec.ts", "a split plot is built by pointing", Victory = rowOf(summary(emmeans(fit, "Variety")), 3))
