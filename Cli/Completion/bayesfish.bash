# Add to ~/.bashrc: eval "$(bayesfish completion bash)"
_bayesfish() {
  local word=${COMP_WORDS[COMP_CWORD]} line="bayesfish ${COMP_WORDS[*]:1:COMP_CWORD}" suggestion
  COMPREPLY=()
  while IFS= read -r suggestion; do
    # Options wait for a dash, so that file names are offered otherwise.
    if [[ -n $suggestion && $suggestion == "$word"* && $suggestion != /* && ( $suggestion != -* || $word == -* ) ]]; then
      COMPREPLY+=("$suggestion")
    fi
  done < <(bayesfish "[suggest:${#line}]" "$line" 2>/dev/null)
}
complete -o default -F _bayesfish bayesfish
