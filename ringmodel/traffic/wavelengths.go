package traffic

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/collect"
	"github.com/ringgroom/ringgroom/ringmodel/traffic/internal/heading"
)

// standIns has a number below 0 for each wavelength in nm or THz. Its own number
// is its rank, which is known only once all the ring's tables are read.
type standIns map[float64]int

// A wavelengthReader reads one table's column of wavelengths.
type wavelengthReader struct {
	*collect.Collector
	prefix  *string // the letters before the wavelengths' numbers, once one is read
	optical standIns
}

var (
	wavelengthName = regexp.MustCompile(`^([\pL\s#.:_-]*?)\s*(\d{1,9})$`)
	opticalName    = regexp.MustCompile(`(?i)^(\d{3,4})[.,](\d{1,3}) ?(nm|THz)?$`)
)

// number returns that of a wavelength written as 3, λ3 or Ch 03, or else its stand-in.
func (w *wavelengthReader) number(line int, cell string) int {
	if match := opticalName.FindStringSubmatch(cell); match != nil {
		value, _ := strconv.ParseFloat(match[1]+"."+match[2], 64) // the pattern is of a number
		w.optical[value] = cmp.Or(w.optical[value], -len(w.optical)-1)
		return w.optical[value]
	}
	match := wavelengthName.FindStringSubmatch(strings.TrimSpace(strings.TrimSuffix(cell, "nm")))
	if match == nil || strings.Trim(match[2], "0") == "" || match[1] == "-" {
		w.FaultOf(heading.Wavelength, line, "%.40q is not the number of a wavelength; number them from 1", cell)
		return 0
	}
	if prefix := heading.Squash(match[1]); w.prefix == nil {
		w.prefix = &prefix
	} else if prefix != *w.prefix {
		w.FaultOf(heading.Wavelength, line, "wavelength %.40q is not written as those above it are; number them all in one way, from 1", cell)
	}
	number, _ := strconv.Atoi(match[2]) // at most nine digits
	return number
}

// numberOptical numbers the wavelengths in rising order, if any is given in nm
// or THz with a fraction.
func (r *reader) numberOptical(live *ring.Live, optical standIns) {
	if len(optical) == 0 {
		return
	}
	var numbers []*int
	for i := range live.Circuits {
		numbers = append(numbers, &live.Circuits[i].Wavelength)
	}
	for i := range live.ADMs {
		numbers = append(numbers, &live.ADMs[i].Wavelength)
	}
	for i := range live.ADMPorts {
		numbers = append(numbers, &live.ADMPorts[i].Wavelength)
	}
	values := map[int]float64{}
	for value, standIn := range optical {
		values[standIn] = value
	}
	for _, n := range numbers {
		if *n > 0 {
			values[*n] = float64(*n) // as 193 among 193.1 and 193.2
		}
	}
	rising := slices.Compact(slices.Sorted(maps.Values(values)))
	if rising[0] < 100 {
		r.Fault(0, "some wavelengths are numbered and others are in nm or THz; write them all in one way")
	}
	for _, n := range numbers {
		position, _ := slices.BinarySearch(rising, values[*n])
		*n = position + 1
	}
	r.Warn("numbered the %s from 1 in rising order, from %v to %v; to choose their numbers, write those in the file", collect.Plural(len(rising), "wavelength"), rising[0], rising[len(rising)-1])
}

// name returns a wavelength for a message, given its number or its stand-in.
func (w *wavelengthReader) name(number int) string {
	for value, standIn := range w.optical {
		if standIn == number {
			return strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	return strconv.Itoa(number)
}
