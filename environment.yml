# All that the programs need, without root:
#
#   conda env create -f environment.yml && conda activate ewlat && examples/run sphaleron
#
# conda-forge has no Random123, so CMake fetches it. docs/installing.md says what to do without a network.
name: ewlat
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake >=3.22
  - make
  - git
  - xsimd >=8.1
  - eigen >=3.4
  - cli11
  - tomlplusplus
  - hdf5
  - liblzf
  - openmpi
  - python >=3.11
  - matplotlib-base >=3.5
  - h5py
