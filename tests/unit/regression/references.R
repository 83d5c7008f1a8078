# Prints the values in means-and-tests.test.ts. Run it from the repository's root.
suppressMessages({ library(emmeans); library(car) })
options(digits = 10, contrasts = c("contr.sum", "contr.poly"))
emm_options(opt.digits = FALSE, msg.interaction = FALSE)
show <- function(test, ...) { cat("\n== means-and-tests.test.ts:", test, "\n"); for (one in list(...)) print(as.data.frame(unclass(one)), digits = 10) }

oats <- read.csv("resources/examples/oats.csv", stringsAsFactors = TRUE)[-c(3, 17, 18, 40, 66), ]
fit <- lm(yield ~ Block + Variety * nitro, oats)
cells <- lm(yield ~ Block + Variety * factor(nitro), oats)
pairsOf <- function(...) summary(pairs(emmeans(fit, "Variety", ...)), infer = TRUE)

show("F tests", Anova(cells, type = 3), Anova(cells, type = 2))
show("chi-square tests", car:::Anova.default(cells, type = 3, test.statistic = "Chisq"))
show("means and Tukey's contrasts", summary(emmeans(fit, "Variety")), pairsOf())
show("without degrees of freedom", summary(emmeans(fit, "Variety", df = Inf)), pairsOf(df = Inf),
  summary(pairs(emmeans(fit, "Variety", df = Inf)), infer = TRUE, adjust = "holm"))
