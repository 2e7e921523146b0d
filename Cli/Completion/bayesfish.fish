# Add to ~/.config/fish/config.fish: bayesfish completion fish | source
function __bayesfish_suggest
    set -l words (commandline -opc)
    set -l word (commandline -ct)
    set -l line (string join -- ' ' bayesfish $words[2..] "$word")
    bayesfish "[suggest:"(string length -- $line)"]" $line 2>/dev/null | string match -rv '^(/|$)'
end
complete -c bayesfish -a '(__bayesfish_suggest)'
