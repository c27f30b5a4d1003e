// What life_full.stan takes besides functions/life_data.stan. An option that is not used has no priors.
array[terms] int<lower=1, upper=modes> mode;

// Acceleration: how much each term's log life grows with a unit of activation energy, and of load exponent.
int<lower=0> energies;
int<lower=0> exponents;
vector[terms] coldness;
vector[terms] lightness;
array[energies] vector[10] energy_prior;
array[exponents] vector[10] exponent_prior;

// The threshold's prior is cut off below the first failure.
int<lower=0, upper=1> thresholds;
array[thresholds] vector[10] threshold_prior;

// A cell is one mode in one group.
int<lower=0> cells;
int<lower=0> group_sds;
int<lower=0> spread_sds;
array[terms] int<lower=1> cell;
array[cells] int<lower=1, upper=modes> cell_mode;
array[group_sds] vector[10] group_sd_prior;
array[spread_sds] vector[10] spread_sd_prior;
// The standardised life at which groups' lives are compared, when their widths differ.
real pivot_z;
// Each cell's own anchor and width, roughly, and roughly the precision with which its records fix them.
array[cells] int<lower=1, upper=terms> cell_anchor;
vector[cells] cell_anchor_z;
vector[cells] cell_log_width;
vector<lower=0>[cells] cell_information;
// 1 where a cell's records only bound its life from below.
vector<lower=0, upper=1>[cells] cell_bounded;

// Failures of one mode among several, at an unknown age within a span. Each is cut into pieces.
int<lower=0> spans;
int<lower=1> pieces;
vector[spans] span_count;
