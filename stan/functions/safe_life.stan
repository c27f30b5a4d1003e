// The chance that a part has cracked. physics/safe_life/chance.py has the same steps, as `Expansion`.

// Rows 1 to 6 hold the powers 0 to 5 of x.
matrix powers(row_vector x) {
  row_vector[cols(x)] squared = square(x);
  row_vector[cols(x)] cubed = squared .* x;
  return [rep_row_vector(1, cols(x)), x, squared, cubed, square(squared), squared .* cubed];
}

// The normal score of that chance for each history. A row of `critical` expands the critical ln limit in
// 1, z1, z2, z1^2 - 1, z1 z2 and z2^2 - 1, and the part's own ln limit is log_limit + slopes * z.
vector crack_scores(matrix critical, real log_limit, row_vector slopes) {
  int n = rows(critical);
  vector[n] first = slopes[1] - col(critical, 2);
  vector[n] second = slopes[2] - col(critical, 3);
  vector[n] second_squared = square(second);
  vector[n] spread_squared = square(first) + second_squared + square(slopes[3]);
  vector[n] spread = sqrt(spread_squared);
  vector[n] bend = (first .* (col(critical, 4) .* first + col(critical, 5) .* second)
                    + col(critical, 6) .* second_squared) ./ (spread_squared .* spread);
  vector[n] linear = (col(critical, 1) - log_limit) ./ spread - bend;
  vector[n] lean = bend .* linear;
  return linear .* (1 + lean ./ sqrt(1 + 4 * square(lean)));
}
