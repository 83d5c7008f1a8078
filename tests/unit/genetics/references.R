# Makes the reference values of tests/unit/genetics and tests/e2e/genetics.spec.ts.
# From the repository's root: Rscript tests/unit/genetics/references.R. Needs numDeriv, haplo.stats and qtl.

library(numDeriv)

show <- function(file, test, ...) {
  values <- c(...)
  cat(sprintf("%s: %s\n", file, test), sprintf("  %-16s %.12g\n", names(values), values), sep = "")
}

# Maximises over probabilities that add up to 1: BFGS on the log ratios, then Newton steps on all but the last.
fit_simplex <- function(log_likelihood, names) {
  softmax <- function(x) setNames(exp(c(x, 0)) / sum(exp(c(x, 0))), names)
  complete <- function(free) setNames(c(free, 1 - sum(free)), names)
  objective <- function(free) log_likelihood(complete(free))
  curvature <- function(free) hessian(objective, free, method.args = list(d = 0.01))
  rough <- optim(numeric(length(names) - 1), function(x) -log_likelihood(softmax(x)), method = "BFGS")
  free <- head(softmax(rough$par), -1)
  for (step in 1:10) free <- free - solve(curvature(free), grad(objective, free))
  covariance <- solve(-curvature(free))
  list(p = complete(free), se = setNames(sqrt(c(diag(covariance), sum(covariance))), names), logLik = objective(free))
}

# Each class is named by the genotypes that it allows, such as "A/A A/O". A name without a slash is a single copy.
class_probabilities <- function(classes, p) {
  of_genotype <- function(alleles) length(unique(alleles)) * prod(p[alleles])
  sapply(strsplit(classes, " "), function(genotypes) sum(sapply(strsplit(genotypes, "/"), of_genotype)))
}

fit_classes <- function(counts) {
  alleles <- unique(unlist(strsplit(names(counts), "[ /]")))
  fit_simplex(function(p) sum(counts * log(class_probabilities(names(counts), p))), alleles)
}

summary_of <- function(fit, name) c(logLik = fit$logLik, estimate = fit$p[[name]], se = fit$se[[name]])
pearson <- function(observed, expected) sum(((observed - expected)^2 / expected)[expected > 0])

# Allele frequencies

counts <- c("A/A A/O" = 47, "B/B B/O" = 38, "A/B" = 8, "O/O" = 54)
abo <- fit_classes(counts)
statistic <- pearson(counts, sum(counts) * class_probabilities(names(counts), abo$p))
show("alleles.test.ts", "ABO matches direct maximisation in R",
  logLik = abo$logLik, p = abo$p, se = abo$se, p.value = pchisq(statistic, 1, lower.tail = FALSE))
show("alleles.test.ts", "the Hardy-Weinberg test is not moved by a prior", statistic = statistic)
show("calls.test.ts", "a blood group takes codes for a failed typing", p = abo$p["A"])
show("systems.test.ts", "genotypes share out their phenotype", p = abo$p[c("A", "O")])
show("systems.test.ts", "the region on the simplex", quantile = qchisq(0.95, 2))
show("genetics.spec.ts", "typed counts, then a system made in the editor", p = abo$p["A"])

subgroups <- fit_classes(c(
  "A1/A1 A1/A2 A1/O" = 340, "A2/A2 A2/O" = 95, "B/B B/O" = 88, "A1/B" = 24, "A2/B" = 9, "O/O" = 444
))
show("systems.test.ts", "A1A2BO matches R", summary_of(subgroups, "A2"))

bands <- read.csv("resources/examples/null-allele.csv")
classes <- with(bands, ifelse(grepl("/", Bands), Bands, sprintf("%1$s/%1$s %1$s/null", Bands)))
classes[bands$Bands == "null"] <- "null/null"
show("systems.test.ts", "a null allele matches R", summary_of(fit_classes(setNames(bands$Count, classes)), "null"))

proportions_of <- function(counts) dbinom(2:0, 2, (2 * counts[1] + counts[2]) / (2 * sum(counts)))
statistic_of <- function(counts) pearson(counts, sum(counts) * proportions_of(counts))
observed <- c(5, 1, 2)
samples <- as.matrix(subset(expand.grid(M = 0:8, MN = 0:8, N = 0:8), M + MN + N == 8))
extreme <- samples[apply(samples, 1, statistic_of) >= statistic_of(observed) - 1e-9, ]
show("systems.test.ts", "the Monte Carlo p-value matches the full enumeration of samples",
  p.value = sum(apply(extreme, 1, dmultinom, prob = proportions_of(observed))))

# a, b and c are the alleles 01:01, 02:01 and 02:05.
ambiguous <- fit_classes(c(
  "a/a" = 30, "a/b" = 25, "a/c" = 10, "b/b" = 6, "b/c" = 4, "a/b a/c" = 12, "b/b b/c c/c" = 5, "a/a a/b" = 7
))
show("ambiguous.test.ts", "a marker's ambiguous typings are summed over", summary_of(ambiguous, "b"))

# Linkage

fit_cross <- function(counts, probabilities) {
  log_likelihood <- function(r) sum(counts * log(probabilities(r)))
  r <- uniroot(function(r) grad(log_likelihood, r), c(0.01, 0.49), tol = 1e-14)$root
  c(logLik = log_likelihood(r), r = r, se = 1 / sqrt(-hessian(log_likelihood, r)[1]),
    lod = (log_likelihood(r) - log_likelihood(0.5)) / log(10))
}

classic <- fit_cross(c(125, 18, 20, 34), function(r) (c(2, 1, 1, 0) + c(1, -1, -1, 1) * (1 - r)^2) / 4)
theta <- (1 - classic[["r"]])^2
em_map <- function(theta) (125 * theta / (2 + theta) + 34) / (125 * theta / (2 + theta) + 72)
rate <- grad(em_map, theta)
show("linkage.test.ts", "the classic counts give the classic figures",
  theta = theta, se.theta = 2 * sqrt(theta) * classic[["se"]], classic[c("se", "lod")], rate = rate)
show("linkage.test.ts", "classes may be written as genotypes", classic["logLik"])
show("designs.test.ts", "the general multinomial gives the classic figures", theta = theta, rate = rate)
show("genetics.spec.ts", "a general multinomial is entered as a table", theta = theta)

# From AABB, AABb and AAbb to aabb.
f2 <- c(36, 11, 1, 13, 74, 12, 2, 10, 41)
codominant <- fit_cross(f2, function(r) {
  s <- 1 - r
  c(s^2, 2 * r * s, r^2, 2 * r * s, 2 * (r^2 + s^2), 2 * r * s, r^2, 2 * r * s, s^2) / 4
})
show("designs.test.ts", "codominant markers match direct maximisation in R, in either phase",
  codominant, segregation = pearson(colSums(matrix(f2, 3)), sum(f2) * c(1, 2, 1) / 4))

# "AH" is A at the first marker and H at the second. R/qtl codes A, H, B, "not B" and "not A" as 1 to 5.
est_rf <- function(counts) {
  calls <- do.call(rbind, strsplit(rep(names(counts), counts), ""))
  codes <- matrix(match(calls, c("A", "H", "B", "D", "C")), ncol = 2, dimnames = list(NULL, c("m", "k")))
  chromosome <- structure(list(data = codes, map = c(m = 0, k = 10)), class = "A")
  cross <- list(geno = list("1" = chromosome), pheno = data.frame(id = seq_len(nrow(codes))))
  rf <- qtl::est.rf(structure(cross, class = c("f2", "cross")), tol = 1e-12)$rf
  c(r = rf[2, 1], lod = rf[1, 2])
}

listeria <- est_rf(c(AA = 21, AH = 6, BB = 29, BH = 3, HA = 1, HB = 3, HH = 39, "H-" = 2))
show("two-markers.test.ts", "an F2 coded ... matches R/qtl, and the tests of the other phase and parents' letters", listeria)
show("genetics.spec.ts", "a cross is found in two columns", listeria["r"])
show("two-markers.test.ts", "a dominant marker beside a codominant one matches R/qtl",
  est_rf(c(AA = 21, AH = 5, CA = 6, CB = 17, CH = 38)))
show("two-markers.test.ts", "calls of 'not A' among full ones are summed over",
  est_rf(c(AA = 31, AH = 1, BB = 7, CA = 2, CB = 13, CH = 46, HH = 14)))

# Haplotypes

# The pairs of two-locus haplotypes that fit, as a class. Each argument lists what one of the four alleles may be.
pairs_of <- function(a1, a2, b1, b2) {
  ways <- rbind(expand.grid(a1, a2, b1, b2), expand.grid(a1, a2, b2, b1))
  pairs <- apply(ways, 1, function(way) paste(sort(paste(way[1:2], way[3:4], sep = "~")), collapse = "/"))
  paste(unique(pairs), collapse = " ")
}

# Each name gives the four alleles by one letter each; several letters are alternatives.
two_locus_classes <- function(counts) {
  classes <- sapply(strsplit(names(counts), " "), function(alleles) do.call(pairs_of, strsplit(alleles, "")))
  setNames(counts, classes)
}

ambiguous <- fit_classes(two_locus_classes(c(
  "a a C C" = 20, "a b C T" = 18, "b b T T" = 9, "a c C C" = 7, "b c C T" = 5,
  "a a C T" = 6, "a b C C" = 4, "c c T T" = 2, "a bc C T" = 14, "bc bc C T" = 6
)))
show("ambiguous.test.ts", "haplotypes sum over ambiguous typings", summary_of(ambiguous, "c~C"))

females <- two_locus_classes(c("A A C C" = 20, "A G C T" = 15, "G G T T" = 6, "A A C T" = 5))
x_linked <- fit_classes(c(females, "A~C" = 25, "A~T" = 4, "G~C" = 3, "G~T" = 12, "A~C A~T" = 7))
show("x-linked.test.ts", "a male has one haplotype", summary_of(x_linked, "A~T"), x_linked$p["A~C"])

haplo_em <- function(alleles) {
  set.seed(1)
  control <- haplo.stats::haplo.em.control(tol = 1e-12, min.posterior = 0)
  fit <- haplo.stats::haplo.em(alleles, miss.val = NA, control = control)
  fit$p <- setNames(fit$hap.prob, apply(fit$haplotype, 1, paste, collapse = "~"))
  fit
}

people <- read.csv("tests/data/two-loci.csv", colClasses = "character", na.strings = c("", "?", "-", "0"))
em <- haplo_em(as.matrix(people))
allowed <- function(allele, locus) if (is.na(allele)) unique(na.omit(unlist(people[paste0(locus, 1:2)]))) else allele
classes <- apply(people, 1, function(row) do.call(pairs_of, unname(Map(allowed, row, c("A", "A", "B", "B")))))
direct <- fit_classes(c(table(classes)))
shown <- c("01:01~1", "02:01~2", "007~1")
show("haplotypes.test.ts", "two loci with half-typed people and mixed column types match R",
  logLik = em$lnlike, h = em$p[shown], se = direct$se[shown])
show("genetics.spec.ts", "loci are found, edited and fitted", h = em$p["007~1"])

snps <- read.csv("resources/examples/haplotypes.csv", na.strings = "")
em <- haplo_em(do.call(cbind, lapply(snps[-1], function(calls) cbind(substr(calls, 1, 1), substr(calls, 3, 3)))))
show("haplotypes.test.ts", "the search matches haplo.em on eight SNPs, pairs included",
  logLik = em$lnlike, em$p["A~C~G~T~A~C~G~A"],
  P028.pair = head(sort(em$post[em$subj.id == which(snps$id == "P028")], decreasing = TRUE), 2))
