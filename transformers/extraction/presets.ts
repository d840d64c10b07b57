import { invalidOption } from "../../src/authoring.js";
import { show, suggest } from "../../src/wording.js";
import type { CalculatorParameters, ParameterValue } from "./names.js";

export const PRESET_NAMES = [
  "minimal",
  "efficient",
  "comprehensive",
  "deltapy",
  "catch22",
  "catch24",
] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

/** Calculators by tsfresh's names, each with `null` or a list of choices of its parameters. */
export type CalculatorMap = Record<string, readonly CalculatorParameters[] | null>;

const DECILES = [0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9];
const LINE_ATTRIBUTES = ["pvalue", "rvalue", "intercept", "slope", "stderr"];
const BIN_COUNTS = [2, 3, 5, 10, 100];
const CWT_WIDTHS = [2, 5, 10, 20];

/** Every combination of the values, the last parameter changing fastest. */
function grid(axes: Record<string, readonly ParameterValue[]>): CalculatorParameters[] {
  return Object.entries(axes).reduce<CalculatorParameters[]>(
    (choices, [name, values]) =>
      choices.flatMap((choice) => values.map((value) => ({ ...choice, [name]: value }))),
    [{}],
  );
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

/** Calculators without parameters, from their names between spaces. */
function plain(names: string): CalculatorMap {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, null]));
}

function minimal(): CalculatorMap {
  return plain(`sum_values median mean length standard_deviation variance root_mean_square maximum
    absolute_maximum minimum`);
}

function comprehensive(): CalculatorMap {
  return {
    ...plain(`variance_larger_than_standard_deviation has_duplicate_max has_duplicate_min has_duplicate
      sum_values abs_energy mean_abs_change mean_change mean_second_derivative_central median mean length
      standard_deviation variation_coefficient variance skewness kurtosis root_mean_square
      absolute_sum_of_changes longest_strike_below_mean longest_strike_above_mean count_above_mean
      count_below_mean last_location_of_maximum first_location_of_maximum last_location_of_minimum
      first_location_of_minimum percentage_of_reoccurring_values_to_all_values
      percentage_of_reoccurring_datapoints_to_all_datapoints sum_of_reoccurring_values
      sum_of_reoccurring_data_points ratio_value_number_to_time_series_length sample_entropy maximum
      absolute_maximum minimum benford_correlation`),
    time_reversal_asymmetry_statistic: grid({ lag: [1, 2, 3] }),
    c3: grid({ lag: [1, 2, 3] }),
    cid_ce: grid({ normalize: [true, false] }),
    // The rounding of these products is part of tsfresh's names: 0.15000000000000002.
    symmetry_looking: grid({ r: range(0, 19).map((step) => step * 0.05) }),
    large_standard_deviation: grid({ r: range(1, 19).map((step) => step * 0.05) }),
    quantile: grid({ q: DECILES }),
    autocorrelation: grid({ lag: range(0, 9) }),
    agg_autocorrelation: grid({ f_agg: ["mean", "median", "var"], maxlag: [40] }),
    partial_autocorrelation: grid({ lag: range(0, 9) }),
    number_cwt_peaks: grid({ n: [1, 5] }),
    number_peaks: grid({ n: [1, 3, 5, 10, 50] }),
    binned_entropy: [{ max_bins: 10 }],
    index_mass_quantile: grid({ q: DECILES }),
    cwt_coefficients: grid({ widths: [[...CWT_WIDTHS]], coeff: range(0, 14), w: CWT_WIDTHS }),
    spkt_welch_density: grid({ coeff: [2, 5, 8] }),
    ar_coefficient: grid({ coeff: range(0, 10), k: [10] }),
    change_quantiles: grid({
      ql: [0, 0.2, 0.4, 0.6, 0.8],
      qh: [0.2, 0.4, 0.6, 0.8, 1],
      isabs: [false, true],
      f_agg: ["mean", "var"],
    }).filter(({ ql, qh }) => Number(ql) < Number(qh)),
    fft_coefficient: grid({ attr: ["real", "imag", "abs", "angle"], coeff: range(0, 99) }),
    fft_aggregated: grid({ aggtype: ["centroid", "variance", "skew", "kurtosis"] }),
    value_count: grid({ value: [0, 1, -1] }),
    range_count: [
      { min: -1, max: 1 },
      { min: -1e12, max: 0 },
      { min: 0, max: 1e12 },
    ],
    approximate_entropy: grid({ m: [2], r: [0.1, 0.3, 0.5, 0.7, 0.9] }),
    friedrich_coefficients: grid({ coeff: range(0, 3), m: [3], r: [30] }),
    max_langevin_fixed_point: [{ m: 3, r: 30 }],
    linear_trend: grid({ attr: LINE_ATTRIBUTES }),
    agg_linear_trend: grid({
      attr: LINE_ATTRIBUTES.slice(1),
      chunk_len: [5, 10, 50],
      f_agg: ["max", "min", "mean", "var"],
    }),
    augmented_dickey_fuller: grid({ attr: ["teststat", "pvalue", "usedlag"] }),
    number_crossing_m: grid({ m: [0, -1, 1] }),
    energy_ratio_by_chunks: grid({ num_segments: [10], segment_focus: range(0, 9) }),
    ratio_beyond_r_sigma: grid({ r: [0.5, 1, 1.5, 2, 2.5, 3, 5, 6, 7, 10] }),
    linear_trend_timewise: grid({ attr: LINE_ATTRIBUTES }),
    count_above: [{ t: 0 }],
    count_below: [{ t: 0 }],
    lempel_ziv_complexity: grid({ bins: BIN_COUNTS }),
    fourier_entropy: grid({ bins: BIN_COUNTS }),
    permutation_entropy: grid({ tau: [1], dimension: range(3, 7) }),
    query_similarity_count: [{ query: null, threshold: 0 }],
    mean_n_absolute_max: [{ number_of_maxima: 7 }],
  };
}

function efficient(): CalculatorMap {
  const quadratic = ["sample_entropy", "approximate_entropy"];
  return Object.fromEntries(Object.entries(comprehensive()).filter(([name]) => !quadratic.includes(name)));
}

function deltapy(): CalculatorMap {
  return {
    ...plain("var_index gskew stetson_mean"),
    wozniak: grid({ consecutive: [2, 4] }),
    svd_entropy: grid({ tau: [4], dimension: [3, 6] }),
    hjorth_complexity: null,
    willison_amplitude: grid({ threshold: [0.2, 3] }),
    percent_amplitude: grid({ base: [3, 5], exponent: [-0.1, -0.2] }),
    cad_prob: grid({ time: [0.1, 1000, -234] }),
    zero_crossing_derivative: grid({ e: [0.01, 8] }),
    detrended_fluctuation_analysis: null,
    fisher_information: grid({ tau: [3, 15], dimension: [10, 5] }),
    higuchi_fractal_dimension: grid({ k_max: [3, 5] }),
    ...plain("petrosian_fractal_dimension hurst_exponent"),
    largest_lyapunov_exponent: [
      { tau: 4, dimension: 3, separation: 10, fs: 9 },
      { tau: 8, dimension: 7, separation: 15, fs: 6 },
    ],
    welch_method: grid({ fs: [100, 200] }),
    find_freq: [
      { fs: 50, sel: 15 },
      { fs: 200, sel: 20 },
    ],
    ...plain("flux_perc range_cum_s"),
    structure_func: grid({ attr: ["m21", "m31", "m32"] }),
    ...plain(`stetson_k abs_energy mean_abs_change mean_second_derivative_central
      variance_larger_than_standard_deviation has_duplicate_max length count_above_mean
      longest_strike_below_mean last_location_of_maximum kurtosis`),
    cid_ce: [{ normalize: true }],
    symmetry_looking: [{ r: 0.2 }],
    partial_autocorrelation: [{ lag: 1 }],
    augmented_dickey_fuller: [{ attr: "teststat" }],
    fft_coefficient: [{ attr: "real", coeff: 10 }],
    ar_coefficient: [{ coeff: 5, k: 5 }],
    index_mass_quantile: [{ q: 0.3 }],
    number_cwt_peaks: grid({ n: [2, 6, 9] }),
    spkt_welch_density: [{ coeff: 5 }],
    linear_trend_timewise: [{ attr: "pvalue" }],
    c3: [{ lag: 3 }],
    binned_entropy: [{ max_bins: 10 }],
    max_langevin_fixed_point: [{ m: 3, r: 30 }],
  };
}

function catch22(): CalculatorMap {
  return plain(`dn_histogram_mode_5 dn_histogram_mode_10 dn_outlier_include_p_001_mdrmd dn_outlier_include_n_001_mdrmd
    co_f1ecac co_first_min_ac sp_summaries_welch_rect_area_5_1 sp_summaries_welch_rect_centroid
    fc_local_simple_mean3_stderr fc_local_simple_mean1_tauresrat md_hrv_classic_pnn40
    sb_binary_stats_mean_longstretch1 sb_binary_stats_diff_longstretch0 sb_motif_three_quantile_hh
    co_histogram_ami_even_2_5 co_trev_1_num in_auto_mutual_info_stats_40_gaussian_fmmi
    sb_transition_matrix_3ac_sumdiagcov pd_periodicity_wang_th0_01 co_embed2_dist_tau_d_expfit_meandiff
    sc_fluct_anal_2_rsrangefit_50_1_logi_prop_r1 sc_fluct_anal_2_dfa_50_1_2_logi_prop_r1`);
}

function catch24(): CalculatorMap {
  return { ...catch22(), ...plain("dn_mean dn_spread_std") };
}

const PRESETS = { minimal, efficient, comprehensive, deltapy, catch22, catch24 };

export function isPresetName(name: unknown): name is PresetName {
  return PRESET_NAMES.some((preset) => preset === name);
}

export function unknownPreset(name: unknown): string {
  return `there is no preset ${show(name)}.${suggest(String(name), PRESET_NAMES)}`;
}

/** A preset as a new map, to change and then pass as `calculators`. */
export function presetCalculators(name: PresetName): CalculatorMap {
  if (!isPresetName(name)) throw invalidOption(unknownPreset(name), "presetCalculators");
  return PRESETS[name]();
}
