#!/usr/bin/env bash
# Installs the tool outside the checkout and runs every command with it.
#   tests/install.sh [package] [clone]
# `package` packs this checkout, natively where the machine can. Its results must equal those of `dotnet build`'s tool, if
# there is one, so keep that up to date. `clone` packs a clone of the last commit as ReadyToRun. By default, both.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
  echo "install.sh: $*" >&2
  exit 1
}

# Packs the project or solution $1 with any further options, and installs the tool from that package alone into $2/tool.
install() {
  dotnet pack "$1" --output "$2/feed" --nologo --verbosity quiet -p:RunAnalyzers=false "${@:3}"
  dotnet tool install BayesFish --tool-path "$2/tool" --source "$2/feed"
}

# Asks the machine and not Cli/Native.props, so that a fault there cannot pass as a missing linker.
can_build_native() {
  [ "$(uname -sm)" = "Linux x86_64" ] && grep -qw avx2 /proc/cpuinfo &&
    echo 'int main(void) { return 0; }' | cc -x c -o "$work/linked" - 2>/dev/null
}

check_contents() {
  local size
  size=$(cat "$1"/feed/BayesFish.[0-9]*.nupkg | wc -c)
  echo "The tool's package has $((size / 1000000)) MB."
  ((size < 250000000)) || fail "the package is over NuGet's limit"
  for library in libtorch_cpu libLibTorchSharp libSkiaSharp libHarfBuzzSharp; do
    [ "$(find "$1/tool" -iname "$library.*" | wc -l)" = 1 ] || fail "expected one copy of $library"
  done
  [ -z "$(find "$1/tool" -type d -name runtimes)" ] || fail "the tool carries other platforms' libraries"
}

check_native() {
  [ -z "$(find "$1/tool" -name '*.dll')" ] || fail "the tool is not native"
  [ -z "$(find "$1/tool" -name '*.dbg' -o -name '*.pdb')" ] || fail "the tool carries debug symbols"
}

check_ready_to_run() {
  grep -rq '"System.Runtime.TieredCompilation": false' "$1/tool" --include=bayesfish.runtimeconfig.json ||
    fail "the tool is not ReadyToRun, or tiering is on"
}

run() {
  bayesfish "$@" >>log 2>&1 || fail "bayesfish $* gave exit code $?: $(tail -n 30 log)"
}

# Runs the tool of the folder $1 in the new folder $2. Trimming breaks only the code that runs, so every command is here.
check_runs() (
  export PATH="$1:$PATH"
  mkdir "$2" && cd "$2"
  local guppy=examples/guppy/guppy.toml delay=examples/delay-difference/delay-difference.toml
  cat >procedures.toml <<END
replicates = 2
years = 3

[[procedure]]
name = "assessed"
assessment = "$guppy"
rule = "dfo"
END

  run --version
  for example in guppy ricker-production delay-difference tutorial herring fournier-doonan-study; do
    run example $example
  done
  run init examples/tutorial/fishery.xlsx --out drafted.toml --linf 80 --growth-rate 0.25 --natural-mortality 0.3 --maturity 35
  run check drafted.toml --draws 100 --out out/check
  run fit $guppy --mcmc
  run fit examples/ricker-production/ricker-production.toml --engine torch --restarts 0
  run fit $guppy --quick --out out/quick
  [ -s out/quick/summary.csv ] && [ ! -e out/quick/report.html ] || fail "a quick fit must write numbers only"
  run report out/quick
  run report "$root/tests/fixtures/format-1/length-fishery" --out out/released
  run profile $guppy --quantity K --points 5 --out out/profile
  run sensitivity $delay --k 2,3 --out out/grid --shard 1/2
  run sensitivity $delay --k 2,3 --out out/grid --shard 2/2
  run sensitivity $delay --k 2,3 --out out/grid --merge
  run retro $guppy --peels 2 --out out/retro
  run project out/guppy --years 3 --draws 100 --out out/project
  run advise out/guppy --rule ices --out out/advice
  run evaluate out/guppy --procedures procedures.toml --out out/loop
  run yield out/guppy --futures 20 --years 12 --out out/yield
  run compare out/guppy out/quick --out out/pooled
  run simulate out/guppy --out out/simulated
  run study examples/fournier-doonan-study/age-unfished.toml --replicates 2 --out out/study
  run regress examples/guppy/guppy.csv --bootstrap 50 --out out/regress
  run growth examples/herring/herring-growth.csv --k 3 --out out/growth

  for file in out/{check,guppy,ricker-production,quick,released,profile,grid,retro,project,advice}/report.html \
    out/{loop,yield,pooled,study,regress,growth}/report.html \
    out/{guppy/summary.csv,advice/advice.csv,loop/performance.csv,simulated/simulated.toml}; do
    [ -s "$file" ] || fail "$file is missing"
  done
  ! grep -q $'\e' log || fail "piped output has escape codes"

  local code=0
  bayesfish fit $guppy --set parameters.unknown=1 2>/dev/null || code=$?
  ((code == 2)) || fail "bad input gave exit code $code"
  local refusal
  refusal=$(DOTNET_GCHeapHardLimit=0x8000000 bayesfish fit $guppy --mcmc --draws 5000 --out out/large 2>&1) || true
  [[ $refusal == *"There is not enough memory: 5000 draws"* ]] || fail "the limit on memory was ignored"

  eval "$(bayesfish completion bash)"
  COMP_WORDS=(bayesfish fit stock.toml --engine t) COMP_CWORD=4
  _bayesfish
  [ "${COMPREPLY[*]}" = torch ] || fail "completion offered '${COMPREPLY[*]}'"
)

# Compares the tables that the installed tool wrote in the folder $1 with those of the tool that `dotnet build` makes.
check_against_built() (
  local built=$root/Cli/bin/Debug/net10.0
  if [ ! -x "$built/bayesfish" ]; then
    echo "There is no tool in $built to compare the results with."
    return
  fi
  check_runs "$built" "$work/built"
  cd "$work/built"
  find out -name '*.csv' | while read -r table; do
    cmp "$table" "$1/$table" || fail "the installed tool and the built one differ"
  done
)

check_route() {
  local route=$1 folder=$work/$1
  case $route in
    package)
      install "$root" "$folder"
      for library in Inference Models Diagnostics; do
        compgen -G "$folder/feed/BayesFish.$library.*.nupkg" >/dev/null || fail "BayesFish.$library was not packed"
      done
      if can_build_native; then
        check_native "$folder"
      else
        check_ready_to_run "$folder"
      fi
      ;;
    clone)
      git clone --quiet "file://$root" "$folder/source"
      install "$folder/source/Cli" "$folder" -p:PublishAot=false
      rm -rf "$folder/source"
      check_ready_to_run "$folder"
      ;;
    *) fail "unknown route $route; use package or clone" ;;
  esac
  check_contents "$folder"
  check_runs "$folder/tool" "$folder/use"
  [ "$route" = clone ] || check_against_built "$folder/use"
  echo "Installed from the $route and ran, after $SECONDS s."
}

# The routes run side by side, since much of packing takes only one core.
(($#)) || set -- package clone
pids=()
for route in "$@"; do
  check_route "$route" &
  pids+=($!)
done
status=0
for pid in "${pids[@]}"; do
  wait "$pid" || status=1
done
exit $status
