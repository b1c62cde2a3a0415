// The description of a run: every option of the programs, each said once.
#pragma once

#include <filesystem>
#include <functional>

#include "options.hpp"

namespace program {

/// A program derives the values that were not given, and drops those that it has no use for. What is left is
/// parameters.toml. A new option is a line here, and one in stored_defaults.toml.
struct Parameters : OptionList {
  explicit Parameters(std::string name);

  /// From the command line. It gives the answer to --help or --version, if that is all that is asked.
  std::optional<std::string> read_arguments(const std::string& about, std::vector<std::string> arguments);
  /// From the text of a parameter file. If a run wrote that, a key that it lacks has the value that stored runs mean.
  void read_toml(const std::string& text, const std::string& file_name);
  [[nodiscard]] std::string toml() const;

  /// Takes each value for which `other` has the better source. Of a stored run it leaves those of one launch.
  void fill_from(const Parameters& other, bool resuming = false);
  /// Of a stored run's file, drops the values that follow from the others, so that they follow a changed option too.
  /// `plan` derives them. A file that it refuses stays as it is.
  void forget_derived(const std::function<void(Parameters&)>& plan);
  /// Refuses a key that the program lacks. `origin` is as in Option::parse.
  Option& find(const std::string& key, const std::string& origin);
  /// Drops options that the run has no use for, and refuses one that is given.
  static void exclude(const std::vector<Option*>& some, const std::string& complaint);
  [[nodiscard]] std::vector<Option*> starting_with(std::initializer_list<const char*> prefixes);

  std::string program;
  std::optional<std::filesystem::path> file;  ///< that the command line names
  bool stored = false;                        ///< whether a run wrote the file

  using Word = Key<std::string>;
  using Number = Key<double>;
  using Numbers = Key<std::vector<double>>;
  using Flag = Key<bool>;
  using enum OnResume;
  static constexpr auto flag = "true|false";
  static constexpr auto every = "sphaleron tachyonic bubbles asymmetry saddle";
  static constexpr auto evolving = "sphaleron tachyonic bubbles asymmetry";
  static constexpr auto dynamical = "tachyonic bubbles asymmetry";
  static constexpr auto quenches = "tachyonic asymmetry";

  // clang-format off
  Heading of_pairs{this, "Pairs of quenches", "asymmetry"};
  Word seeds{this, "seeds", "N|LIST", "10", "a count N for the seeds 1 to N, or a list such as 1,4,9-12; a long job needs it"};
  Numbers spacings{this, "spacings", "A,B,...", "", "the am_h of the lattices whose limit a -> 0 is taken, all in the box of "
                   "--sites and --am-h; the finer ones take fewer seeds (default: 1,0.75,0.5 in a box of 24/m_H, or as "
                   "the masses need; but --sites or --am-h alone ask for one lattice)"};
  Word pair{this, "pair", "cp|p", "", "the mirror image in a pair (default: cp; but p for two doublets with neither "
                                      "--delta-12 nor Yukawa couplings)"};
  Word scan{this, "scan", "KEY=V1,V2,...", "", "repeat the measurement for each of these values of an option"};

  Heading of_lattice{this, "Lattice and bosons (lattice spacing a = 1)", every};
  Key<std::vector<Index>> sites{this, "sites", "N|N1,N2,N3", "32", "sites along each axis; 16 for the handmade "
                                                                 "sphaleron, except with --preset paper; 80 for bubbles"};
  Number am_h{this, "am_h", "X", "0.42", "Higgs mass times the lattice spacing; 0.8 for bubbles; the coarsest of "
                                         "asymmetry's --spacings"};
  Number mh_over_mw{this, "mh_over_mw", "X", "2", "Higgs mass over W mass; 1.556 with --flavour standard-model"};
  Number g2{this, "g2", "X", "4/9", "gauge coupling squared; 0.4264 with --flavour standard-model"};
  Number sin2_theta_w{this, "sin2_theta_w", "X", "0", "the weak mixing angle: above 0 it adds hypercharge and the photon; "
                                                      "0.223 with --flavour standard-model"};

  Heading of_saddle{this, "The saddle", "saddle"};
  Number push{this, "push", "X", "0", "in saddle.h5, a kinetic energy of X^2 times the sphaleron's along its unstable "
                                      "mode; a positive X raises N_cs"};

  Heading of_settings{this, "Discretisation", evolving};
  Word preset{this, "preset", "precise|paper", "precise", "the defaults of the next eight, and of --counterterm, "
              "--thermal-masses and --theta-zero: the best that we know, or the paper's"};
  Number dt{this, "dt", "X", "", "time step, in lattice spacings"};
  Number wilson_r{this, "wilson_r", "X", "", "Wilson coefficient"};
  Word singlet_wilson{this, "singlet_wilson", "opposite|same", "", "the sign of the singlets' Wilson term"};
  Word dirac{this, "dirac", "improved|plain", "", "the Dirac operator: with hops to the second neighbours, or Wilson's"};
  Word fermion_number{this, "fermion_number", "filtered|bare", "", "count N_f, B and L without the doublers, or in all "
                      "modes (default: filtered where Y_R differs from Y_L; the paper's: bare)"};
  Flag mirrored_sky{this, "mirrored_sky", flag, "", "where Y_R differs from Y_L, probe the empty modes with mirror "
                                                    "images of the filled ones, which cancels much of their noise"};
  Word magnetic_field{this, "magnetic_field", "regular|unitary", "", "the photon's field where Phi is small: regular, or "
                      "that of the unitary gauge, which is singular there (default: regular; the paper's: unitary)"};
  Word integrator{this, "integrator", "leapfrog|staggered", "", "of the fermions (default: staggered where it is valid "
                                                                "and gives every column)"};

  Heading of_sphaleron{this, "Scenario", "sphaleron"};
  Key<Index> transitions{this, "transitions", "M", "2", "number of transitions; negative ones lower N_cs"};
  Number duration{this, "duration", "mH_T", "20", "length of one transition, in 1/m_H; 10 for the handmade one, "
                                                  "except with --preset paper"};
  Word path{this, "path", "handmade|saddle", "handmade", "saddle is the path of steepest descent over the true sphaleron"};
  Number radius{this, "radius", "R", "", "radius of the sphaleron, in lattice spacings (default: the largest)"};

  Heading of_bubbles{this, "Bubbles (see docs/bubbles.md)", "bubbles asymmetry"};
  Number barrier{this, "barrier", "B", "0.7", "of the potential, between 2/3 and 1; with this or --bubbles, asymmetry "
                                              "averages over collisions"};
  Key<Index> bubbles{this, "bubbles", "N", "", "how many (default: two thirds of those that fit)"};
  Key<Period> slices_every{this, "slices_every", "STEPS", "", "steps between slices through the Higgs field; 0 for none "
                                                              "(default: 10/mH; 0 for asymmetry)"};

  Heading of_quench{this, "Scenario", dynamical};
  Number until{this, "until", "mH_t", "40", "end of the run, in 1/m_H; by default so long after --start-time, and 80 "
                                            "for bubbles; may be raised on --resume", inherited};
  Flag back_reaction{this, "back_reaction", flag, "true", "whether the fermions act on the bosons"};
  Flag counterterm{this, "counterterm", flag, "", "cancel the tadpole of the Dirac sea (default: with back-reaction and "
                                                  "Yukawa couplings)"};
  Flag mirror_fermions{this, "mirror_fermions", flag, "true", "in a mirror image, mirror the noise of the fermions too"};

  Heading of_start{this, "Initial conditions", "tachyonic"};
  Word start{this, "start", "FILE.h5", "", "the fields in this file, which sets the sites and the defaults of the "
                                           "couplings (default: the seed's draw)"};
  Number start_time{this, "start_time", "mH_t", "", "the time of those fields (default: as in the file, or 0)"};
  Number temperature{this, "temperature", "T", "", "or a thermal state at this temperature, in m_H"};
  Flag thermal_masses{this, "thermal_masses", flag, "", "in that state and from then on, replace the lattice's thermal "
                                                        "masses by the true ones"};
  Heading of_images{this, "Initial conditions", "tachyonic bubbles"};
  Flag cp_mirror{this, "cp_mirror", flag, "false", "take the CP image of the first fields"};
  Flag p_mirror{this, "p_mirror", flag, "false", "or their P image"};

  Heading of_scalars{this, "Scalars (see docs/baryogenesis.md)", quenches};
  Word scalars{this, "scalars", "higgs|singlet|two-doublets", "higgs", "the Higgs field alone, with a real singlet, or "
                                                                       "with a second doublet"};
  Number quench_time{this, "quench_time", "mH_tau", "0", "how long the mass term takes to flip, in 1/m_H"};

  Heading of_theta{this, "CP violation (see docs/baryogenesis.md)", dynamical};
  Number delta_cp{this, "delta_cp", "X", "0", "the CP-odd term theta = 3 X rho/m_W^2"};
  Number theta_zero{this, "theta_zero", "C", "", "theta is measured from its value at C times the vacuum's rho, which "
                                                 "changes only the lattice's error"};
  Word boson_precision{this, "boson_precision", "double|float", "double", "float is about twice as fast"};

  Heading of_singlet{this, "With --scalars singlet", quenches};
  Number lambda_p{this, "lambda_p", "X", "0.15", "the portal coupling of lambda_p S^2 rho"};
  Number m_singlet{this, "m_singlet", "X", "0.25", "m_S, in m_H"};
  Number theta_c1{this, "theta_c1", "X", "0", "adds X S/m_H to theta"};
  Number theta_c2{this, "theta_c2", "X", "0", "adds X S^2/m_H^2 to theta"};

  Heading of_doublets{this, "With --scalars two-doublets", quenches};
  Number lambda_1{this, "lambda_1", "X", "0.5", "the quartic couplings"};
  Number lambda_2{this, "lambda_2", "X", "0.4", "likewise"};
  Number lambda_3{this, "lambda_3", "X", "0.3", "likewise"};
  Number lambda_4{this, "lambda_4", "X", "-0.2", "likewise"};
  Key<Complex> lambda_5{this, "lambda_5", "Z", "0", "likewise, and may be complex, such as 0.1+0.05i"};
  Key<Complex> lambda_6{this, "lambda_6", "Z", "0", "likewise"};
  Key<Complex> lambda_7{this, "lambda_7", "Z", "0", "likewise"};
  Number tan_beta{this, "tan_beta", "X", "2", "v_2/v_1 in the vacuum"};
  Number xi{this, "xi", "RAD", "0", "the phase between the doublets there"};
  Number m_charged{this, "m_charged", "X", "1", "the mass of the charged scalar, in m_H"};
  Number m11_squared{this, "m11_squared", "X", "", "a mass term, in m_H^2, in place of the three above"};
  Number m22_squared{this, "m22_squared", "X", "", "likewise"};
  Key<Complex> m12_squared{this, "m12_squared", "Z", "", "likewise, and may be complex; or with --tan-beta its real part, "
                                                         "in place of --m-charged"};
  Number delta_12{this, "delta_12", "X", "0", "adds 2 X Im z/m_W^2 to theta"};
  Key<Index> yukawa_doublet{this, "yukawa_doublet", "1|2", "2", "the doublet that gives the fermions their masses"};
  Flag masses_by_vacuum{this, "masses_by_vacuum", flag, "true", "masses in GeV take v = 246 GeV from the vacuum of the mass "
                                                                "terms, and not from --mh-over-mw"};
  Word leading_doublet{this, "leading_doublet", "auto|1|2", "auto", "the doublet that defines N_w, the W and the phases of the "
                                                                    "start; auto is the combination that has v"};

  Heading of_ensemble{this, "Fermion ensemble", evolving};
  Word sampling{this, "sampling", "probing|male-female|exact|none", "probing", "the ensemble; none is bosons alone, "
                "and is the default of bubbles unless an option asks for fermions"};
  Number fermion_temperature{this, "fermion_temperature", "T", "", "start them in the Fermi-Dirac state of the first bosons, at "
                             "this temperature in m_H; 0 is the ground state (default: the free vacuum if the links are 1 "
                             "and there are no bubbles, and otherwise the ground state)"};
  Key<Index> members{this, "members", "N", "512", "male-female pairs, or members of one probing replica, which are "
                                                  "rounded down to a power of two times 4 a family (8 with Yukawa couplings or "
                                                  "hypercharge); 256 for probing, except with --preset paper and for a small sphaleron"};
  Key<Index> replicas{this, "replicas", "R", "4", "independent probing draws, for the error bar; with 1, N_f_err is nan; "
                                                  "2 with --preset paper"};
  Word precision{this, "precision", "float|double", "float", "of the fermions"};

  Heading of_seeds{this, "Seeds", "sphaleron tachyonic bubbles"};
  Key<Index> seed{this, "seed", "S", "1", "of the Higgs field and of the ensemble"};
  Key<Index> fermion_seed{this, "fermion_seed", "S", "", "of the ensemble alone (default: the seed)"};

  Heading of_flavour{this, "Flavour (see docs/flavour.md)", evolving};
  Number yukawa{this, "yukawa", "Y", "0", "one coupling for all fermions, whose mass is then Y x 174 GeV"};
  Key<Index> families{this, "families", "1|2|3", "", "number of families (default: 1, or as many as the flavour has)"};
  Key<Index> colours{this, "colours", "1|3", "1", "colours of quarks; 3 doubles the fermions, and adds the columns B and L"};
  Word flavour{this, "flavour", "uniform|standard-model|custom", "", "where the Yukawa couplings come from (default: "
                                                                     "--yukawa; custom if masses or matrices are given)"};
  Number ckm_phase{this, "ckm_phase", "RAD", "", "CKM phase (default: as measured for standard-model, else 0)"};
  Number pmns_phase{this, "pmns_phase", "RAD", "", "PMNS phase (default: 0)"};
  Numbers ckm_angles{this, "ckm_angles", "T12,T13,T23", "", "quark mixing angles, in radians"};
  Numbers pmns_angles{this, "pmns_angles", "T12,T13,T23", "", "lepton mixing angles, in radians"};
  Numbers masses_up{this, "masses_up", "LIST", "", "in GeV, one for each family"};
  Numbers masses_down{this, "masses_down", "LIST", "", "likewise"};
  Numbers masses_electron{this, "masses_electron", "LIST", "", "likewise"};
  Numbers masses_neutrino{this, "masses_neutrino", "LIST", "", "likewise"};
  Key<Matrix> g_up{this, "g_up", "MATRIX", "", "complex N x N couplings G^u, such as \"0.1,0;0.02+0.01i,0.3\""};
  Key<Matrix> g_down{this, "g_down", "MATRIX", "", "G^d"};
  Key<Matrix> g_electron{this, "g_electron", "MATRIX", "", "G^e"};
  Key<Matrix> g_neutrino{this, "g_neutrino", "MATRIX", "", "G^nu"};
  Key<Matrix> g_up_hat{this, "g_up_hat", "MATRIX", "", "the hatted partner of G^u"};
  Key<Matrix> g_down_hat{this, "g_down_hat", "MATRIX", "", "of G^d"};
  Key<Matrix> g_electron_hat{this, "g_electron_hat", "MATRIX", "", "of G^e"};
  Key<Matrix> g_neutrino_hat{this, "g_neutrino_hat", "MATRIX", "", "of G^nu"};
  Key<Matrix> y_right{this, "y_right", "MATRIX", "", "the whole 2N x 2N matrix Y_R, in place of the above"};
  Key<Matrix> y_left{this, "y_left", "MATRIX", "", "and Y_L"};

  Heading of_measuring{this, "Measurements (see docs/spectra.md; STEPS may also be a time, such as 0.5/mH)", evolving};
  Key<Period> measure_every{this, "measure_every", "STEPS", "", "steps between rows (default: about 200 rows; at least 10 "
                                                                "steps if N_f is filtered; about 1.5/mH for a continuum limit, and 10/mH for an asymmetry from bubbles)"};
  Number cool{this, "cool", "TAU", "0", "add N_cs_cooled and N_w_cooled, after this flow time in lattice units; 0 for none; "
                                      "5/am_h^2 for an asymmetry from bubbles"};
  Key<Period> spectra_every{this, "spectra_every", "STEPS", "0", "steps between spectra of the bosons; 0 for none"};
  Key<Period> particles_every{this, "particles_every", "STEPS", "0", "steps between spectra of the fermions; 0 for none"};
  Number particle_bin{this, "particle_bin", "DELTA", "", "the width of their bins of energy, in lattice units (default: "
                                                         "2.72/sites)"};
  Key<Period> snapshot_every{this, "snapshot_every", "STEPS", "0", "steps between snapshots of the densities; 0 for none",
                             inherited};
  Flag snapshot_fields{this, "snapshot_fields", flag, "false", "put the fields into each snapshot, which can then be a "
                                                               "--start", inherited};

  Heading of_summing{this, "Measurements (see docs/spectra.md; STEPS may also be a time, such as 0.5/mH)", dynamical};
  Key<Period> n_cs_every{this, "n_cs_every", "STEPS", "0", "steps between the sums of N_cs; 0 for as often as the fields need; "
                                                           "1 with --preset paper"};

  Heading of_stopping{this, "Running and output", evolving};
  Key<Period> checkpoint_every{this, "checkpoint_every", "STEPS", "0", "steps between checkpoints; 0 for none", inherited};
  Key<Limit> time_limit{this, "time_limit", "SECONDS", "none", "write a checkpoint and stop after this long", fresh};
  Key<Index> ranks{this, "ranks", "N", "", "with --dry-run, size the run for so many MPI ranks", fresh};
  Heading of_resuming{this, "Running and output", "sphaleron tachyonic bubbles"};
  Word resume{this, "resume", "DIR", "", "go on with the run in this folder", fresh};
  Heading of_replacing{this, "Running and output", "sphaleron tachyonic bubbles saddle"};
  Flag overwrite{this, "overwrite", flag, "false", "replace earlier results in the folder", fresh};
  Heading of_running{this, "Running and output", every};
  Word out{this, "out", "DIR", "", "folder for the results (default: a new one under runs/)", fresh};
  Key<Limit> threads{this, "threads", "N", "auto", "threads of each process; auto is all its cores", fresh};
  Key<Limit> memory{this, "memory", "GB", "auto", "budget of each process; auto is 85% of what is free", inherited};
  Flag plot{this, "plot", flag, "true", "draw the results", fresh};
  Flag dry_run{this, "dry_run", flag, "false", "check everything, print the parameters and the memory and work needed, "
                                               "and write nothing", fresh};
  // clang-format on
};

}  // namespace program
