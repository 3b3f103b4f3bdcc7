# Tested with Slurm 22.05 and version 2.8.0 of the plugin, but not on a network file system.
# For `thermorefit survey --profile slurm`, and for `snakemake --profile profiles/slurm`.
# Needs snakemake-executor-plugin-slurm, and files that every node sees under the same paths.
executor: slurm
jobs: 50
keep-going: true
retries: 1 # a survey's job goes on from the file at which it stopped
latency-wait: 60 # seconds, for a network file system to show a job's output
default-resources:
  mem_mb: 1000
  runtime: 30 # minutes
  # slurm_partition: short
  # slurm_account: my-project
# Unlike sacct, squeue needs no accounting database.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 10
