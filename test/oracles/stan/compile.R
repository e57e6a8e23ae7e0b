# Compiles the Stan programs of this folder, once each: they are kept in R's cache folder.
# Needs rstan (in Debian: r-cran-rstan, r-cran-bh, r-cran-rcppeigen).
suppressMessages(library(rstan))

stanProgram <- function(folder, name) {
  file <- file.path(folder, paste0(name, ".stan"))
  cache <- tools::R_user_dir("variates", "cache")
  kept <- file.path(cache, paste0(name, "-", packageVersion("rstan"), "-", tools::md5sum(file), ".rds"))
  if (file.exists(kept)) return(readRDS(kept))
  dir.create(cache, recursive = TRUE, showWarnings = FALSE)
  # Debian's BH package leaves Boost's headers to the system.
  boost <- if (dir.exists(system.file("include", "boost", package = "BH"))) NULL else "/usr/include"
  program <- stan_model(file, boost_lib = boost, auto_write = FALSE)
  saveRDS(program, kept)
  program
}
