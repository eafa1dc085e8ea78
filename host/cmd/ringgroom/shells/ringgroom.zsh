#compdef ringgroom
# zsh completion for ringgroom. The program itself lists the candidates.
_ringgroom() {
	local -a candidates
	candidates=(${(f)"$(${~words[1]} __complete "${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
	if (( $#candidates )); then
		candidates=("${(@)candidates//:/\\:}")
		candidates=("${(@)candidates/$'\t'/:}")
		_describe -V ringgroom candidates -M 'm:{a-zA-Z}={A-Za-z}'
	else
		compset -P '--*='
		_files
	fi
}

if [[ $funcstack[1] == _ringgroom ]]; then
	_ringgroom "$@" # loaded from $fpath, for a completion under way
else
	compdef _ringgroom ringgroom
fi
