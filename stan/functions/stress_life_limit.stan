// The random fatigue limit, integrated out. beachmark/physics/stress_life/random_limit.py explains the method.
// As fractions of its stress, a specimen's limit is exp(limit + limit_sd v), and the excess over that limit
// which would give its life is exp(excess + excess_sd z). It fails at that life if the two add up to 1.
// `node` and `weight` are a Gauss-Legendre rule on (0, 1).

vector at_each_node(vector values, data vector node) {
  return to_vector(rep_matrix(values, rows(node)));
}

// The length of the stretch below `top` that holds all but a negligible part of a normal's mass there.
vector normal_span(vector top) {
  return top + sqrt(square(fmin(top, 0.0)) + 25);
}

// One branch of the curve on which the two fractions add up to 1: the integral over the first one's variate
// up to `corner`. For failures it is a density of the log of the excess, and else a chance of survival.
vector limit_branch(vector own, real own_sd, data int own_extreme, vector other, real other_sd,
                    data int other_extreme, vector corner, data int failed, data int over_excess,
                    data vector node, data vector weight) {
  int specimens = rows(own);
  int cells = specimens * rows(node);
  vector[specimens] top;
  vector[specimens] span;
  vector[cells] variate;
  vector[cells] log_share;
  vector[cells] log_rest;
  vector[cells] needed;
  vector[cells] log_term;
  vector[rows(node)] scaled_weight;
  if (own_extreme) {
    top = fmin(corner, 2.7);
    span = rep_vector(4.0, specimens);
    variate = to_vector(rep_matrix(top, rows(node)) + rep_matrix(4 * log(node)', specimens));
    scaled_weight = weight ./ node;
  } else {
    top = fmin(corner, 5.0);
    span = normal_span(top);
    variate = to_vector(rep_matrix(top, rows(node)) - span * node');
    scaled_weight = weight;
  }
  log_share = at_each_node(own, node) + own_sd * variate;
  log_rest = log(1 - exp(log_share));
  needed = (log_rest - at_each_node(other, node)) / other_sd;
  if (other_extreme) {
    needed = fmin(needed, 30.0);
  }
  log_term = standard_log_density(variate, own_extreme);
  if (failed) {
    log_term += standard_log_density(needed, other_extreme);
    span /= other_sd;
    if (over_excess) {
      log_term += log_share - log_rest;
    }
  } else {
    log_term += standard_log_above(needed, other_extreme);
  }
  return span .* (to_matrix(exp(log_term), specimens, rows(node)) * scaled_weight);
}

// For failures, the log density of the log of the excess; for run-outs, the log chance of survival.
vector limit_log_likelihood(vector excess, real excess_sd, vector limit, real limit_sd, data int extreme,
                            data int failed, data vector node, data vector weight) {
  vector[rows(excess)] z_corner = (log(limit_sd / (excess_sd + limit_sd)) - excess) / excess_sd;
  vector[rows(excess)] v_corner = (log(excess_sd / (excess_sd + limit_sd)) - limit) / limit_sd;
  vector[rows(excess)] total
    = limit_branch(excess, excess_sd, extreme, limit, limit_sd, 0, z_corner, failed, 1, node, weight)
      + limit_branch(limit, limit_sd, 0, excess, excess_sd, extreme, v_corner, failed, 0, node, weight);
  if (!failed) {
    total += exp(standard_log_above(fmin(z_corner, 30.0), extreme) + standard_log_above(v_corner, 0));
  }
  // The floor keeps a wild step in warm-up finite.
  return log(total + 1e-290);
}

// ln(stress - limit), rounded off so that it exists below the limit too. It guides the sampler only.
vector soft_log_excess(vector stress, real limit, real reference_stress) {
  return log(0.5 * (stress - limit + sqrt(square(stress - limit) + square(0.06 * reference_stress))));
}
