#include "options.hpp"

#include <algorithm>
#include <set>

#include "text.hpp"

namespace program {

namespace {

/// saddle has defaults of its own, and shares only the options for the machine and the folder.
const std::vector<Option>& saddle_options() {
  constexpr auto model = "Lattice and model (lattice spacing a = 1)";
  // clang-format off
  static const std::vector<Option> options{
      {"sites", "N|N1,N2,N3", "48", "sites along each axis; the box should be at least 6/m_W wide", model},
      {"am_h", "X", "0.389", "Higgs mass times the lattice spacing", model},
      {"mh_over_mw", "X", "1.556", "Higgs mass over W mass", model},
      {"g2", "X", "0.4264", "gauge coupling squared", model},
      {"push", "X", "0", "in saddle.h5, a kinetic energy of X^2 times the sphaleron's along its unstable mode; a positive X "
                         "raises N_cs", model},
  };
  // clang-format on
  return options;
}

/// Our option for a name that other lattice codes use, or that physics suggests. The name has no underscores.
std::optional<std::string> synonym(const std::string& name, const std::vector<std::string>& keys) {
  static const std::map<std::string, std::string> others{
      {"sites", "n l nx ny nz lx size grid lattice latticesize"},
      {"until", "t tmax tend tfinal endtime steps nsteps"},
      {"duration", "t tmax tend tfinal endtime steps nsteps"},
      {"am_h", "a dx mh mass lside spacing latticespacing"},
      {"mh_over_mw", "lambda λ mw"},
      {"g2", "g gu2s beta β coupling gaugecoupling"},
      {"dt", "deltat timestep"},
      {"yukawa", "y"},
      {"wilson_r", "r"},
      {"seed", "baseseed randomseed rngseed"},
      {"integrator", "evolver"},
      {"measure_every", "toutputfreq outputfreq"},
      {"spectra_every", "toutputinfreq"},
      {"snapshot_every", "toutputrarefreq"},
      {"checkpoint_every", "tbackupfreq"},
      {"out", "o output outputfile outputdir outdir"},
      {"resume", "restart loaddir continue"},
  };
  for (const std::string& key : keys) {
    if (others.contains(key) && std::ranges::count(split(others.at(key), ' '), name) > 0) return key;
  }
  return std::nullopt;
}

}  // namespace

bool belongs_to_one_run(const std::string& key) {
  return std::set<std::string>{"seed", "fermion_seed", "cp_mirror", "p_mirror", "resume", "overwrite"}.contains(key);
}

const std::vector<Option>& all_options() {
  using enum OnResume;
  constexpr auto flag = "true|false";
  constexpr auto model = "Lattice and model (lattice spacing a = 1)";
  constexpr auto flavour = "Flavour (see docs/flavour.md)";
  constexpr auto ensemble = "Fermion ensemble";
  constexpr auto scenario = "Scenario";
  constexpr auto scalars = "Scalars and CP violation (see docs/baryogenesis.md)";
  constexpr auto singlet = singlet_group;
  constexpr auto two = two_doublets_group;
  constexpr auto pairs = "Pairs of quenches";
  constexpr auto measuring = "Measurements (see docs/spectra.md; STEPS may also be a time, such as 0.5/mH)";
  constexpr auto run = "Running and output";
  // clang-format off
  static const std::vector<Option> options{
      {"seeds", "N|LIST", "10", "a count N for the seeds 1 to N, or a list such as 1,4,9-12", pairs, "asymmetry"},
      {"pair", "cp|p", "", "the mirror image in a pair (default: cp; but p for two doublets with neither --delta-12 nor "
                           "Yukawa couplings)", pairs, "asymmetry"},
      {"scan", "KEY=V1,V2,...", "", "repeat the measurement for each of these values of an option", pairs, "asymmetry"},

      {"preset", "paper|precise", "paper", "defaults for other options. precise is --wilson-r 0.5 --singlet-wilson opposite "
                                           "--dt 0.1 --mirrored-sky, and with back-reaction the counterterm and staggered "
                                           "time where they apply. An option that is given wins", model},
      {"sites", "N|N1,N2,N3", "32", "sites along each axis", model},
      {"am_h", "X", "0.42", "Higgs mass times the lattice spacing", model},
      {"mh_over_mw", "X", "2", "Higgs mass over W mass", model},
      {"g2", "X", "4/9", "gauge coupling squared", model},
      {"dt", "X", "0.05", "time step, in lattice spacings", model},
      {"wilson_r", "X", "1", "Wilson coefficient", model},
      {"singlet_wilson", "same|opposite", "same", "the sign of the singlets' Wilson term; opposite keeps the N_f of "
                                                  "heavy fermions", model},
      {"yukawa", "Y", "0", "one coupling for all fermions, whose mass is then Y x 174 GeV", model},
      {"families", "1|2|3", "", "number of families (default: 1, or as many as the flavour has)", model},
      {"colours", "1|3", "1", "colours of quarks; 3 doubles the fermions, and adds the columns B and L", model},

      {"transitions", "M", "2", "number of transitions; negative ones lower N_cs", scenario, "sphaleron"},
      {"duration", "mH_T", "20", "length of one transition, in 1/m_H", scenario, "sphaleron"},
      {"path", "handmade|saddle", "handmade", "saddle is the path of steepest descent over the true sphaleron", scenario, "sphaleron"},
      {"radius", "R", "", "radius of the sphaleron, in lattice spacings (default: the largest)", scenario, "sphaleron"},
      {"until", "mH_t", "40", "end of the run, in 1/m_H; may be raised on --resume", scenario, "tachyonic", inherited},
      {"back_reaction", flag, "true", "whether the fermions act on the bosons", scenario, "tachyonic"},
      {"counterterm", flag, "false", "cancel the pull of the Dirac sea on the Higgs field", scenario, "tachyonic"},
      {"start", "FILE.h5", "", "start from the fields in this file, which sets sites (default: the seed's draw)", scenario, "tachyonic"},
      {"temperature", "T", "", "or from a thermal state at this temperature, in m_H; needs --sampling none", scenario, "tachyonic"},
      {"cp_mirror", flag, "false", "start from the CP image of this seed's Higgs field", scenario, "tachyonic"},
      {"p_mirror", flag, "false", "or from its P image", scenario, "tachyonic"},
      {"mirror_fermions", flag, "", "in an image, mirror the noise of the fermions too (default: false in tachyonic, "
                                    "and true in asymmetry)", scenario, "tachyonic"},

      {"scalars", "higgs|singlet|two-doublets", "higgs", "the Higgs field alone, with a real singlet, or with a second "
                                                         "doublet", scalars, "tachyonic"},
      {"quench_time", "mH_tau", "0", "how long the mass term takes to flip, in 1/m_H", scalars, "tachyonic"},
      {"delta_cp", "X", "0", "the CP-odd term theta = 3 X rho/m_W^2", scalars, "tachyonic"},
      {"boson_precision", "double|float", "double", "float is about twice as fast", scalars, "tachyonic"},

      {"lambda_p", "X", "0.15", "the portal coupling of lambda_p S^2 rho", singlet, "tachyonic"},
      {"m_singlet", "X", "0.25", "m_S, in m_H", singlet, "tachyonic"},
      {"theta_c1", "X", "0", "adds X S/m_H to theta", singlet, "tachyonic"},
      {"theta_c2", "X", "0", "adds X S^2/m_H^2 to theta", singlet, "tachyonic"},

      {"lambda_1", "X", "0.5", "the quartic couplings", two, "tachyonic"},
      {"lambda_2", "X", "0.4", "likewise", two, "tachyonic"},
      {"lambda_3", "X", "0.3", "likewise", two, "tachyonic"},
      {"lambda_4", "X", "-0.2", "likewise", two, "tachyonic"},
      {"lambda_5", "Z", "0", "likewise, and may be complex, such as 0.1+0.05i", two, "tachyonic"},
      {"lambda_6", "Z", "0", "likewise", two, "tachyonic"},
      {"lambda_7", "Z", "0", "likewise", two, "tachyonic"},
      {"tan_beta", "X", "2", "v_2/v_1 in the vacuum", two, "tachyonic"},
      {"xi", "RAD", "0", "the phase between the doublets there", two, "tachyonic"},
      {"m_charged", "X", "1", "the mass of the charged scalar, in m_H", two, "tachyonic"},
      {"m11_squared", "X", "", "a mass term, in m_H^2, in place of the three above", two, "tachyonic"},
      {"m22_squared", "X", "", "likewise", two, "tachyonic"},
      {"m12_squared", "Z", "", "likewise, and may be complex", two, "tachyonic"},
      {"delta_12", "X", "0", "adds 2 X Im z/m_W^2 to theta", two, "tachyonic"},
      {"yukawa_doublet", "1|2", "2", "the doublet that gives the fermions their masses", two, "tachyonic"},

      {"sampling", "probing|male-female|exact|none", "probing", "the ensemble; none is bosons alone", ensemble},
      {"members", "N", "512", "male-female pairs, or members of one probing replica, which are rounded down to "
                              "a power of two times 4 a family (8 with Yukawa couplings)", ensemble},
      {"replicas", "R", "2", "independent probing draws, for the error bar; with 1, N_f_err is nan", ensemble},
      {"mirrored_sky", flag, "false", "where Y_R differs from Y_L, probe the empty modes with mirror images of the "
                                      "filled ones, which cancels much of their noise", ensemble},
      {"seed", "S", "1", "seed of the Higgs start and of the ensemble", ensemble},
      {"fermion_seed", "S", "", "seed of the ensemble alone (default: the seed)", ensemble},
      {"integrator", "leapfrog|staggered", "", "of the fermions (default: staggered where it is valid and gives every column; "
                                               "but with back-reaction only for pairs, or with --preset precise)", ensemble},
      {"precision", "float|double", "float", "of the fermions", ensemble},

      {"flavour", "uniform|standard-model|custom", "", "where the Yukawa couplings come from (default: uniform, "
                                                       "which is --yukawa; custom if masses or matrices are given)", flavour},
      {"ckm_phase", "RAD", "", "CKM phase (default: as measured for standard-model, else 0)", flavour},
      {"pmns_phase", "RAD", "", "PMNS phase (default: 0)", flavour},
      {"ckm_angles", "T12,T13,T23", "", "quark mixing angles, in radians", flavour},
      {"pmns_angles", "T12,T13,T23", "", "lepton mixing angles, in radians", flavour},
      {"masses_up", "LIST", "", "in GeV, one for each family", flavour},
      {"masses_down", "LIST", "", "likewise", flavour},
      {"masses_electron", "LIST", "", "likewise", flavour},
      {"masses_neutrino", "LIST", "", "likewise", flavour},
      {"g_up", "MATRIX", "", "complex N x N couplings G^u, such as \"0.1,0;0.02+0.01i,0.3\"", flavour},
      {"g_down", "MATRIX", "", "G^d", flavour},
      {"g_electron", "MATRIX", "", "G^e", flavour},
      {"g_neutrino", "MATRIX", "", "G^nu", flavour},
      {"g_up_hat", "MATRIX", "", "the hatted partner of G^u", flavour},
      {"g_down_hat", "MATRIX", "", "of G^d", flavour},
      {"g_electron_hat", "MATRIX", "", "of G^e", flavour},
      {"g_neutrino_hat", "MATRIX", "", "of G^nu", flavour},
      {"y_right", "MATRIX", "", "the whole 2N x 2N matrix Y_R, in place of the above", flavour},
      {"y_left", "MATRIX", "", "and Y_L", flavour},

      {"measure_every", "STEPS", "", "steps between rows (default: about 200 rows)", measuring},
      {"cool", "TAU", "0", "add the columns N_cs_cooled and N_w_cooled, after this flow time in lattice units; 0 for none", measuring},
      {"spectra_every", "STEPS", "0", "steps between spectra of the bosons; 0 for none", measuring},
      {"particles_every", "STEPS", "0", "steps between spectra of the fermions; 0 for none", measuring},
      {"particle_bin", "DELTA", "", "the width of their bins of energy, in lattice units (default: 2.72/sites)", measuring},
      {"snapshot_every", "STEPS", "0", "steps between snapshots of the densities; 0 for none", measuring, "", inherited},
      {"snapshot_fields", flag, "false", "put the fields into each snapshot, which can then be a --start", measuring, "", inherited},

      {"checkpoint_every", "STEPS", "0", "steps between checkpoints; 0 for none", run, "", inherited},
      {"time_limit", "SECONDS", "none", "write a checkpoint and stop after this long", run, "", fresh},
      {"threads", "N", "auto", "threads of each process; auto is all its cores", run, "", fresh},
      {"memory", "GB", "auto", "budget of each process; auto is 85% of what is free", run, "", inherited},
      {"plot", flag, "true", "draw the results, if installed or started by examples/run", run, "", fresh},
      {"out", "DIR", "", "folder for the results (default: a new one under runs/)", run, "", fresh},
      {"overwrite", flag, "false", "replace earlier results in that folder", run, "", fresh},
      {"resume", "DIR", "", "go on with the run in this folder", run, "", fresh},
      {"dry_run", flag, "false", "check everything, print the parameters and the memory and work needed, "
                                 "and write nothing", run, "", fresh},
      {"ranks", "N", "", "with --dry-run, size the run for so many MPI ranks (default: those that there are)", run, "", fresh},
  };
  // clang-format on
  return options;
}

std::vector<const Option*> options_of(const std::string& program) {
  static const std::set<std::string> with_saddle{"threads", "memory", "plot", "out", "overwrite", "dry_run"};
  std::vector<const Option*> options;
  for (const Option& option : saddle_options()) {
    if (program == "saddle") options.push_back(&option);
  }
  for (const Option& option : all_options()) {
    if (program == "saddle" ? with_saddle.contains(option.key)
                            : option.only_for.empty() || includes(program, option.only_for))
      options.push_back(&option);
  }
  return options;
}

const Option& find_option(const std::string& program, const std::string& key, const std::string& origin) {
  std::vector<std::string> keys;
  for (const Option* option : options_of(program)) {
    if (option->key == key) return *option;
    keys.push_back(option->key);
  }
  const auto shown = [&](const std::string& name) { return origin.empty() ? "--" + canonical(name, '-') : name; };
  const std::string unknown = origin.empty() ? "unknown option " : origin + ": unknown key ";
  if (const auto other = std::ranges::find(all_options(), key, &Option::key); other != all_options().end()) {
    refuse(unknown, shown(key), ": it belongs to ",
           other->only_for.empty() ? "sphaleron and tachyonic" : other->only_for, ", not to ", program);
  }
  std::optional<std::string> guess = synonym(join(split(key, '_'), ""), keys);
  if (!guess) guess = nearest(key, keys);
  refuse(unknown, shown(key.substr(0, 64)), guess ? cat(": did you mean ", shown(*guess), '?') : ":",
         " --help lists them all");
}

}  // namespace program
