#!/usr/bin/env bash
# Written by scripts/lock. Snakemake takes the pin file in place of the whole YAML, so this adds the pip packages.
set -euo pipefail
# With -I, a package in the user's own folder does not count as installed.
"$CONDA_PREFIX/bin/python" -I -m pip install --quiet --no-deps --only-binary :all: --requirement /dev/stdin <<'PACKAGES'
annotated-types==0.8.0
arviz-base==0.8.2 ; python_full_version < '3.12'
arviz-base==1.3.1 ; python_full_version >= '3.12'
arviz-stats==0.8.0 ; python_full_version < '3.12'
arviz-stats==1.3.3 ; python_full_version >= '3.12'
cloudpickle==3.1.3
cmdstanpy==1.3.2
colorama==0.4.6 ; sys_platform == 'win32'
et-xmlfile==2.0.0
filelock==4.6.2
flexcache==0.3
flexparser==0.4
h5netcdf==1.9.0
h5py==3.16.0
joblib==1.6.0
lazy-loader==0.6 ; python_full_version >= '3.12'
llvmlite==0.45.1 ; platform_machine == 'x86_64' and sys_platform == 'darwin'
llvmlite==0.50.0 ; platform_machine != 'x86_64' or sys_platform != 'darwin'
lxml==6.2.1
narwhals==2.31.0
numba==0.62.1 ; platform_machine == 'x86_64' and sys_platform == 'darwin'
numba==0.68.1 ; platform_machine != 'x86_64' or sys_platform != 'darwin'
numpy==2.3.5 ; platform_machine == 'x86_64' and sys_platform == 'darwin'
numpy==2.4.6 ; platform_machine != 'x86_64' or sys_platform != 'darwin'
odfdo==3.27.3
openpyxl==3.1.5
packaging==25.0
pandas==2.3.3 ; platform_machine == 'x86_64' and sys_platform == 'darwin'
pandas==3.1.2 ; platform_machine != 'x86_64' or sys_platform != 'darwin'
pint==0.25.3
platformdirs==4.16.0
pydantic==2.14.4
pydantic-core==2.50.5
python-dateutil==4.0.0
pytz==2026.6 ; platform_machine == 'x86_64' and sys_platform == 'darwin'
pyyaml==6.0.5
rainflow==3.3.0
scikit-fem==12.0.2
scikit-learn==1.9.1
scipy==1.17.1
stanio==0.5.1
stanli==0.24.0
threadpoolctl==3.8.0
tqdm==4.70.2
typing-extensions==4.16.0
typing-inspection==0.4.5
tzdata==2026.6
xarray==2026.9.0
xarray-einstats==0.9.1
xlrd==2.0.2
PACKAGES
