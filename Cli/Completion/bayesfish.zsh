# Add to ~/.zshrc, after compinit: eval "$(bayesfish completion zsh)"
_bayesfish() {
  local line="bayesfish ${words[2,CURRENT]}"
  local -a suggestions
  suggestions=(${(f)"$(bayesfish "[suggest:${#line}]" "$line" 2>/dev/null)"})
  # Options wait for a dash, so that file names are offered otherwise.
  [[ $PREFIX == -* ]] || suggestions=(${suggestions:#[-/]*})
  compadd -a suggestions || _files
}
compdef _bayesfish bayesfish
