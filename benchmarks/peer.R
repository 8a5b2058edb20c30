# The study with the paper's tools: igraph for the metrics, and one GLPK program per budget. One core.
#
#   Rscript peer.R SITES MOVEMENTS ORDERS OUTPUT_FOLDER BUDGET_STRIDE STEP_STRIDE
#
# The study at four budgets runs whole. The optima at every budget and the recalculated rankings are timed on
# an even sample and scaled up. ORDERS lists the sites that each recalculated ranking takes, so that a sampled
# step sees the network as it is at that step.
suppressPackageStartupMessages({
  library(data.table)
  library(igraph)
  library(Rglpk)
})
setDTthreads(1)
args <- commandArgs(trailingOnly = TRUE)
budget_stride <- as.integer(args[5])
step_stride <- as.integer(args[6])
outside <- c("(outside infested)", "(outside uninfested)")
study_budgets <- c(0.05, 0.1, 0.2, 0.5)
seconds <- function(work) system.time(work, gcFirst = FALSE)[["elapsed"]]

region_network <- function(area, sites, trips) {
  own <- sites[region == area][order(-size, site_id)]
  edges <- trips[origin_region == area | destination_region == area, .(weight = sum(boats)), by = .(
    from = fifelse(origin_region == area, origin, outside[2 - origin_infested]),
    to = fifelse(destination_region == area, destination, outside[2 - destination_infested])
  )]
  infective <- edges[from %in% c(own[infested == 1, site_id], outside[1]) & to %in% own[infested == 0, site_id]]
  list(name = area, ids = own$site_id, edges = edges, infective = infective)
}

information_levels <- function(network) {
  graph <- function(edges) graph_from_data_frame(edges, vertices = c(network$ids, outside))
  both_ways <- unique(rbind(network$edges[, .(from, to)], network$edges[, .(from = to, to = from)]))
  list(
    full = graph(network$infective), low_social = graph(network$infective[, .(from, to)]),
    low_ecological = graph(network$edges), low_both = graph(network$edges[, .(from, to)]),
    minimal = graph(both_ways)
  )
}

metrics <- list(
  degree = function(g) strength(g),
  hub_plus_authority = function(g) hub_score(g)$vector + authority_score(g)$vector,
  hub_times_authority = function(g) hub_score(g)$vector * authority_score(g)$vector,
  pagerank = function(g) page_rank(g)$vector,
  betweenness = function(g) betweenness(g, weights = if (is_weighted(g)) 1 / E(g)$weight)
)

covering_budget <- function(infective) {
  forced <- infective[from == outside[1], to]
  rest <- infective[!to %in% forced]
  if (nrow(rest) == 0) return(length(forced))
  g <- graph_from_data_frame(rest[, .(from, to)], directed = FALSE)
  length(forced) + max_bipartite_match(g, types = V(g)$name %in% rest$to)$matching_size
}

# A variable for each site, and one for each pair of sites. Boats from outside need none.
integer_program <- function(infective) {
  ids <- setdiff(unique(c(infective$from, infective$to)), outside)
  pairs <- infective[from != outside[1]]
  n <- length(ids)
  m <- nrow(pairs)
  alone <- numeric(n)
  alone[match(infective[from == outside[1], to], ids)] <- infective[from == outside[1], weight]
  list(
    objective = c(alone, pairs$weight), types = rep(c("B", "C"), c(n, m)), pairs = m,
    matrix = slam::simple_triplet_matrix(
      c(rep(seq_len(m), 3), rep(m + 1, n)),
      c(n + seq_len(m), match(pairs$from, ids), match(pairs$to, ids), seq_len(n)),
      c(rep(c(1, -1, -1), each = m), rep(1, n))
    ),
    bounds = list(upper = list(ind = seq_len(n + m), val = rep(1, n + m)))
  )
}

optimum <- function(program, stations) {
  Rglpk_solve_LP(
    program$objective, program$matrix, rep("<=", program$pairs + 1), c(rep(0, program$pairs), stations),
    bounds = program$bounds, types = program$types, max = TRUE, control = list(tm_limit = 60000)
  )$optimum
}

study_region <- function(network) {
  network$graphs <- information_levels(network)
  network$program <- integer_program(network$infective)
  network$cover <- covering_budget(network$infective)
  stations <- pmax(1, floor(study_budgets * network$cover + 0.5))
  network$four_seconds <- seconds(best <- sapply(stations, optimum, program = network$program))
  network$performance <- lapply(network$graphs, function(g) sapply(metrics, function(metric) {
    ranked <- network$ids[order(-metric(g)[network$ids])]
    first <- pmin(match(network$infective$from, ranked), match(network$infective$to, ranked), na.rm = TRUE)
    sapply(stations, function(k) sum(network$infective$weight[first <= k])) / best
  }))
  network
}

four_budgets <- seconds({
  sites <- fread(args[1], colClasses = list(character = "site_id"))
  trips <- fread(args[2], colClasses = list(character = c("origin", "destination")))
  trips[sites, on = .(origin = site_id), c("origin_region", "origin_infested") := .(i.region, i.infested)]
  trips[sites, on = .(destination = site_id), c("destination_region", "destination_infested") := .(i.region, i.infested)]
  networks <- lapply(sites[, .N, by = region][N >= 8, region], region_network, sites, trips)
  networks <- lapply(Filter(function(network) nrow(network$infective) > 0, networks), study_region)
  names(networks) <- sapply(networks, `[[`, "name")
})

budgets <- rbindlist(lapply(networks, function(n) data.table(region = n$name, stations = seq_len(n$cover))))
sampled <- budgets[seq(ceiling(budget_stride / 2), .N, by = budget_stride)]
optima <- seconds(
  sampled[, boats_inspected := mapply(function(r, k) optimum(networks[[r]]$program, k), region, stations)]
) * nrow(budgets) / nrow(sampled)

orders <- fread(args[3], colClasses = list(character = "site_id"))
setkey(orders, information, metric, region, rank)
steps <- orders[seq(ceiling(step_stride / 2), .N, by = step_stride)]
step_seconds <- mapply(function(information, metric, region, rank) {
  wanted <- list(information, metric, region)
  taken <- orders[wanted, site_id][seq_len(rank)]
  g <- delete_vertices(networks[[region]]$graphs[[information]], head(taken, -1))
  if (ecount(g) == 0) return(0)
  seconds({
    which.max(metrics[[metric]](g))
    delete_vertices(g, taken[rank])
  })
}, steps$information, steps$metric, steps$region, steps$rank)
recalculated <- sum(step_seconds) * nrow(orders) / nrow(steps)

complete <- four_budgets - sum(sapply(networks, `[[`, "four_seconds")) + optima + recalculated
fwrite(data.table(four_budgets, optima, recalculated, complete), file.path(args[4], "peer_seconds.csv"))
fwrite(sampled, file.path(args[4], "peer_optima.csv"))
