#!/usr/bin/env bash
# Runs a private one-node Slurm on loopback, with its configuration, key, ports and state in one folder.
#   tests/slurm.sh start DIR    then use it with SLURM_CONF=DIR/slurm.conf
#   tests/slurm.sh stop DIR
# munge needs the folders above DIR to be open to all users, as /tmp is.
# Exits with 77, and says why, on a machine that cannot run one.
set -euo pipefail
[ $# = 2 ] || { echo "Usage: $0 start|stop DIR" >&2; exit 2; }
PATH="$PATH:/usr/sbin:/sbin"
dir=$(realpath -m "$2")
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SCANCEL_@}" "${!SQUEUE_@}" "${!SINFO_@}"
export SLURM_CONF="$dir/slurm.conf"

cannot() { echo "$1" >&2; exit 77; }

# Repeats a command until it succeeds, for up to so many tenths of a second.
await() {
  local tries=$1
  shift
  until "$@"; do
    ((--tries > 0)) || return 1
    sleep 0.1
  done
}

is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }
is_empty() { [ -z "$(squeue --noheader 2>/dev/null)" ]; }
is_gone() { ! grep -qaF "$dir" "/proc/$1/cmdline" 2>/dev/null; }
is_loopback() { getent ahostsv4 "$(hostname)" | awk '$1 !~ /^127\./ { other = 1 } END { exit other || !NR }'; }

stop() {
  if [ -f "$dir/slurmd.pid" ] && [ -f "$SLURM_CONF" ]; then
    scancel --partition=test 2>/dev/null && await 100 is_empty || true
  fi
  for daemon in slurmd slurmctld munged; do
    if pid=$(cat "$dir/$daemon.pid" 2>/dev/null) && ! is_gone "$pid"; then
      kill "$pid"
      await 100 is_gone "$pid" || kill -KILL "$pid"
    fi
  done
}

start() {
  for tool in munged slurmctld slurmd sbatch ss; do
    command -v $tool >/dev/null || cannot "$tool is not installed (Debian: slurm-wlm, munge, iproute2)."
  done

  # The daemons listen on the address of the host's name. Where that is not loopback, they get a host name of their own.
  if ! is_loopback; then
    [ "$(hostname)" != localhost ] && unshare --uts true 2>/dev/null ||
      cannot "The host name $(hostname) is not a loopback address, and only root can give Slurm another."
    exec unshare --uts bash -c 'hostname localhost && exec bash "$0" start "$1"' "$0" "$dir"
  fi

  [ ! -e "$SLURM_CONF" ] || { echo "$dir has been used before; name a new folder." >&2; exit 2; }
  local host address port
  host=$(hostname -s)
  address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }')
  until port=$((20000 + RANDOM % 10000)); [ -z "$(ss -Htan "sport = :$port or sport = :$((port + 1))")" ]; do :; done
  mkdir -p "$dir/state" "$dir/spool"
  chmod 755 "$dir"
  (umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")
  cat >"$SLURM_CONF" <<CONF
ClusterName=bayesfish-test
SlurmctldHost=$host($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$dir/munge.socket
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=$host NodeAddr=$address CPUs=2
PartitionName=test Nodes=$host Default=YES State=UP
CONF

  trap 'tail -n 20 "$dir"/*.log >&2; stop' EXIT
  (
    munged --socket="$dir/munge.socket" --key-file="$dir/munge.key" --pid-file="$dir/munged.pid" \
      --log-file="$dir/munged.log" --seed-file="$dir/munged.seed"
    slurmctld -f "$SLURM_CONF"
    slurmd -f "$SLURM_CONF" -N "$host"
  ) </dev/null >"$dir/start.log" 2>&1
  await 300 is_idle || { echo "The node did not come up." >&2; exit 1; }
  if ss -Htln "sport = :$port or sport = :$((port + 1))" | awk '$4 !~ /^127\./' | grep . >&2; then
    echo "Slurm is listening beyond loopback." >&2
    exit 1
  fi
  trap - EXIT
}

case $1 in
  start | stop) "$1" ;;
  *) echo "Usage: $0 start|stop DIR" >&2; exit 2 ;;
esac
