// The options of life_full.stan. Each does nothing if its vector of parameters is empty.

// As in functions/priors.stan, for several parameters with a prior each.
vector each_placed(vector raw, data array[] vector priors) {
  vector[rows(raw)] values;
  for (i in 1:rows(raw)) {
    values[i] = placed(raw[i], priors[i]);
  }
  return values;
}

real each_log_density(vector values, data array[] vector priors) {
  real total = 0;
  for (i in 1:rows(values)) {
    total += prior_log_density(values[i], priors[i]);
  }
  return total;
}

real each_log_jacobian(vector raw, data array[] vector priors) {
  real total = 0;
  for (i in 1:rows(raw)) {
    total += placed_log_jacobian(raw[i], priors[i]);
  }
  return total;
}

// What acceleration adds to each term's log life.
vector gained(data vector mildness, vector slope, data array[] int mode) {
  if (rows(slope) == 0) {
    return mildness;
  }
  return mildness .* slope[mode];
}

// The logarithm of the time since the threshold. Before it, no hazard has accumulated.
vector past_threshold(data vector log_age, vector threshold) {
  if (rows(threshold) == 0) {
    return log_age;
  }
  return log(fmax(exp(log_age) - threshold[1], 1e-200));
}

vector life_widths(vector spread, data int family) {
  if (family == 3) {
    return inv(spread);
  }
  return spread;
}

real with_groups(real width, vector group_sd, data int m) {
  if (rows(group_sd) == 0) {
    return width;
  }
  return hypot(width, group_sd[m]);
}

// Normal effects, each sampled about a normal approximation to its conditional posterior. That centres the
// groups with many failures and un-centres the rest, so neither makes a funnel.
vector effects(vector raw, vector estimate, vector precision, vector sd) {
  vector[rows(raw)] variance = inv(precision + inv_square(sd));
  return variance .* precision .* estimate + sqrt(variance) .* raw;
}

// Their own density, with the Jacobian of that placing.
real effects_log_density(vector effect, vector precision, vector sd) {
  return -0.5 * sum(square(effect ./ sd) + log1p(precision .* square(sd)));
}

// A group with no failures has a wall below its effect, as steep as its lives are narrow. This is the share by
// which the sampler's step is cut behind that wall.
vector braking(data vector bounded, vector width, vector sd) {
  return bounded .* (1 - width ./ sqrt(square(width) + square(sd)));
}

// A failure in a span is in one of its pieces, and the other modes had not struck by that piece's middle.
// After the `before` ordinary terms come the pieces, and then each other mode's survival, in the same order.
real spans_log_likelihood(vector z_after, vector z_by, data int before, data vector count,
                          data int pieces, data int modes, data int family) {
  int all = rows(count) * pieces;
  if (all == 0) {
    return 0;
  } else {
    vector[all] chance = standard_log_between(segment(z_after, before + 1, all), segment(z_by, before + 1, all),
                                              family == 3);
    for (other in 1:(modes - 1)) {
      chance += standard_log_above(segment(z_after, before + other * all + 1, all), family == 3);
    }
    return log(rep_row_vector(1, pieces) * to_matrix(exp(chance), pieces, rows(count)) + 1e-300) * count;
  }
}
