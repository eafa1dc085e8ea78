package study

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

const wildcards = "*?["

// locate returns the path of a file that the study at a path names, on Windows or
// not. It does not clean it: ".." after a symbolic link is not the way back.
func locate(study, cell string) string {
	file := filepath.FromSlash(slashed(cell))
	if filepath.IsAbs(file) {
		return file
	}
	dir, _ := filepath.Split(study)
	return dir + file
}

func slashed(cell string) string { return strings.ReplaceAll(cell, `\`, "/") }

// isPattern reports whether a cell has wildcards, and is not the very name of a file.
func isPattern(study, cell string) bool {
	if !strings.ContainsAny(cell, wildcards) {
		return false
	}
	_, err := os.Stat(locate(study, cell))
	return err != nil
}

// glob returns the files that a pattern matches, in the order of their names. Each
// path follows the directories of the pattern that have no wildcard, which it
// returns as fixed. The study itself is never a match.
//
// Unlike [filepath.Glob] it takes no wildcards from the study's own directory,
// keeps paths as the pattern spells them, and passes over hidden files.
func glob(study, pattern string) (fixed string, paths []string) {
	pattern = slashed(pattern)
	fixed, _ = path.Split(pattern[:strings.IndexAny(pattern, wildcards)])
	paths = []string{""}
	for part := range strings.SplitSeq(pattern[len(fixed):], "/") {
		var longer []string
		for _, dir := range paths {
			if dir != "" {
				dir += "/"
			}
			if !strings.ContainsAny(part, wildcards) {
				longer = append(longer, dir+part)
				continue
			}
			entries, _ := os.ReadDir(locate(study, fixed+dir+".")) // as in a shell, what cannot be listed has no matches
			for _, entry := range entries {
				if matchesName(part, entry.Name()) && len(longer) <= maxPlans {
					longer = append(longer, dir+entry.Name())
				}
			}
		}
		paths = longer
	}
	self, _ := os.Stat(study)
	return fixed, slices.DeleteFunc(paths, func(p string) bool {
		info, err := os.Stat(locate(study, fixed+p))
		return err != nil || !info.Mode().IsRegular() || os.SameFile(info, self)
	})
}

// matchesName is [path.Match], but a wildcard matches neither a hidden file nor
// the lock that Excel keeps beside an open workbook.
func matchesName(pattern, name string) bool {
	for _, prefix := range []string{".", "~$"} {
		if strings.HasPrefix(name, prefix) && !strings.HasPrefix(pattern, prefix) {
			return false
		}
	}
	matched, _ := path.Match(strings.ReplaceAll(pattern, "[!", "[^"), name)
	return matched
}

// wouldMatch reports whether a pattern would match one of some files, once they
// are in dir, which need not exist yet.
func wouldMatch(study, pattern, dir string, files []string) bool {
	pattern = slashed(pattern)
	fixed, _ := path.Split(pattern[:strings.IndexAny(pattern, wildcards)])
	below, err := filepath.Rel(resolve(locate(study, fixed+".")), resolve(dir))
	if err != nil {
		return false
	}
	parts := strings.Split(pattern[len(fixed):], "/")
	return slices.ContainsFunc(files, func(file string) bool {
		return slices.EqualFunc(parts, strings.Split(path.Join(filepath.ToSlash(below), file), "/"), matchesName)
	})
}

// resolve returns an absolute path, without symbolic links in the part that exists.
func resolve(file string) string {
	if target, err := filepath.EvalSymlinks(file); err == nil {
		file = target
	}
	file, _ = filepath.Abs(file)
	if parent := filepath.Dir(file); parent != file {
		return filepath.Join(resolve(parent), filepath.Base(file))
	}
	return file
}
