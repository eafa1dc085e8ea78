package study

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Shard is a fixed share of a study. The zero Shard is the whole of it.
type Shard struct{ index, of int }

// ParseShard reads I/N. Since 0/N is the same share as N/N, job arrays may count
// from 0 or from 1.
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	i, badI := strconv.Atoi(before)
	n, badN := strconv.Atoi(after)
	if badI != nil || badN != nil || n < 1 || i < 0 || i > n {
		return Shard{}, fmt.Errorf("%.40q is not a share; write I/N with I from 1 to N, as in 3/8", text)
	}
	if i == 0 {
		i = n
	}
	return Shard{i - 1, n}, nil
}

// Whole reports whether no share was asked for.
func (s Shard) Whole() bool { return s.of == 0 }

// Of returns the shard's plans, in the study's order. Shares differ in size by
// at most one. They are dealt in the order of the names' hashes: dealt as
// listed, one shard could get the slow alternative of every row.
func (s Shard) Of(plans []Plan) []Plan {
	if s.Whole() {
		return plans
	}
	byHash := make(map[string]string, len(plans))
	for _, p := range plans {
		sum := sha256.Sum256([]byte(p.Name))
		byHash[string(sum[:])] = p.Name
	}
	ours := map[string]bool{}
	for i, hash := range slices.Sorted(maps.Keys(byHash)) {
		ours[byHash[hash]] = i%s.of == s.index
	}
	return slices.DeleteFunc(slices.Clone(plans), func(p Plan) bool { return !ours[p.Name] })
}
