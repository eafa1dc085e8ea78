# fish completion for ringgroom. The program itself lists the candidates.
function __ringgroom_candidates
    set -l before (commandline --current-process --tokenize --cut-at-cursor)
    set -l word (commandline --current-token --cut-at-cursor)
    set -l program (string replace --regex '^~/' $HOME/ -- $before[1])
    $program __complete $before[2..] "$word" 2>/dev/null | string match --entire --regex .
end

complete --command ringgroom --erase
complete --command ringgroom --condition '__ringgroom_candidates >/dev/null' --no-files --keep-order --arguments '(__ringgroom_candidates)'
