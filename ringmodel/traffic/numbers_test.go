package traffic_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// quantities returns a list of one pair with a row for each cell.
func quantities(separator string, cells ...string) string {
	file := strings.Join([]string{"from", "to", "traffic\n"}, separator)
	for _, cell := range cells {
		file += strings.Join([]string{"A", "B", cell + "\n"}, separator)
	}
	return file
}

func TestNumbers(t *testing.T) {
	unit := func(u string) ring.Reading { return ring.Reading{Unit: u} }
	checkForms(t, []form{
		{name: "exact", file: quantities(",", "2.1"), how: unit("0.7"), want: "A,B: A-B 3"},
		{name: "exact sum", file: quantities(",", "0.1", "0.2"), how: unit("0.3"), want: "A,B: A-B 1"},
		{name: "a hair over", file: quantities(",", "3", "1e-50"), how: unit("1"), want: "A,B: A-B 4"},
		{name: "whole in other spellings", file: quantities(",", "3.0", "+1.2E1", "５", "007", "-0"), want: "A,B: A-B 3, A-B 12, A-B 5, A-B 7"},
		{name: "huge exponent", file: quantities(",", "1e999999999"), fails: "more than 60 places"},
		{name: "tiny exponent", file: quantities(",", "1e-99999999999999999999999"), how: unit("1"), fails: "more than 60 places"},
		{name: "many digits", file: quantities(",", strings.Repeat("9", 100_000)), fails: "more than 60 places"},
		{name: "past a word", file: quantities(",", "18446744073709551617"), fails: "2,000,000 circuits"},
		{name: "not a number", file: quantities(",", "NaN"), fails: "not a number"},
		{name: "infinity", file: quantities(",", "inf"), fails: "not a number"},
		{name: "hexadecimal", file: quantities(",", "0x10"), fails: "not a number"},
		{name: "underscores", file: quantities(",", "1_0"), fails: "not a number"},
		{name: "unit in the cell", file: quantities(",", "2 Gbit/s"), how: unit("155"), fails: "not a number"},
		{name: "typographic minus", file: quantities(",", "−2"), fails: "negative"},
		{name: "decimal comma", file: quantities(";", "1.234", "0,5"), how: unit("1"), want: "A,B: A-B 1235"},
		{name: "decimal point", file: quantities(";", "1.234", "0.5"), how: unit("1"), want: "A,B: A-B 2"},
		{name: "mark shown far down", file: quantities(";", append(strings.Split(strings.Repeat("1,000 ", 300), " ")[:300], "0,5")...), how: unit("1"), want: "A,B: A-B 301"},
		{name: "both marks", file: quantities(";", "1.234,5"), how: unit("1"), want: "A,B: A-B 1235"},
		{name: "thousands commas", file: quantities(",", `"1,234"`), want: "A,B: A-B 1234"},
		{name: "quoted decimal comma", file: quantities(",", `"1,5"`), how: unit("1"), want: "A,B: A-B 2"},
		{name: "other thousands marks", file: quantities(";", "1\u00a0234", "1'000", "1,00,000"), want: "A,B: A-B 1234, A-B 1000, A-B 100000"},
		{name: "two numbers in a cell", file: quantities(";", "12 34"), fails: "not a number"},
		{name: "point or thousands", file: quantities(";", "1.234"), how: unit("1"), fails: "f:2: \"1.234\" may have a decimal mark or a thousands mark"},
		{name: "comma or thousands", file: quantities("\t", "1,234"), fails: "--decimal"},
		{name: "point between blanks", file: quantities(" ", "1.234"), how: unit("1"), want: "A,B: A-B 2"},
		{name: "told point", file: quantities(";", "1,234"), how: ring.Reading{Decimal: "point"}, want: "A,B: A-B 1234"},
		{name: "told comma", file: quantities(";", "1.234"), how: ring.Reading{Decimal: "comma"}, want: "A,B: A-B 1234"},
		{name: "mixed marks", file: quantities(";", "1,5", "1.5"), how: unit("1"), fails: "f:3: \"1.5\" in column C is not a number with a decimal comma"},
		{name: "marks in other columns", file: "from;to;km;traffic\nA;B;1.5;2,5\n", how: unit("1"), want: "A,B: A-B 3"},
		{name: "matrix with decimal commas", file: ";A;B\nA;0;2,1\nB;1,4;0\n", how: unit("0.7"), want: "A,B: A-B 3"},
		{name: "decimal commas between blanks", file: "A B\nA 0 2,1\nB 1,4 0\n", how: unit("0.7"), want: "A,B: A-B 3"},
	})
}

// TestArithmetic compares sums and quotients with those of math/big.
func TestArithmetic(t *testing.T) {
	number := rapid.StringMatching(`[1-9](\d{0,2}|\d{17,21})(\.\d{1,22})?(e-?1?\d)?`)
	rapid.Check(t, func(t *rapid.T) {
		cells, unit := rapid.SliceOfN(number, 1, 4).Draw(t, "cells"), number.Draw(t, "unit")
		sum := new(big.Rat)
		for _, cell := range cells {
			x, _ := new(big.Rat).SetString(cell)
			sum.Add(sum, x)
		}
		u, _ := new(big.Rat).SetString(unit)
		sum.Quo(sum, u)
		want := new(big.Int).Quo(sum.Num(), sum.Denom())
		if !sum.IsInt() {
			want.Add(want, big.NewInt(1))
		}
		got, err := read(quantities(",", cells...), ring.Reading{Unit: unit})
		if want.Cmp(big.NewInt(ringmodel.MaxCopies)) > 0 {
			if !strings.Contains(fmt.Sprint(err), "2,000,000") {
				t.Fatalf("%v circuits: got error %v", want, err)
			}
		} else if err != nil || int64(got.Demands[0].Circuits) != want.Int64() {
			t.Fatalf("got %+v, %v; want %v circuits", got, err, want)
		}
	})
}

func TestEncodings(t *testing.T) {
	encode := func(enc encoding.Encoding, names string) string {
		file, err := enc.NewEncoder().String("from,to\r\n" + names + "\r\n")
		if err != nil {
			t.Fatal(err)
		}
		return file
	}
	const names, want = "Orléans,Besançon", "Orléans,Besançon: Orléans-Besançon 1"
	checkForms(t, []form{
		{name: "UTF-8 with a mark", file: encode(unicode.UTF8BOM, names), want: want},
		{name: "UTF-16", file: encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), names), want: want},
		{name: "UTF-16, big end first", file: encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), names), want: want},
		{name: "UTF-16 without a mark", file: encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), names), want: want},
		{name: "UTF-16 cut short", file: encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), names) + "x", fails: "f:3: "},
		{name: "UTF-32", file: encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), names), want: want},
		{name: "a mark beats the setting", file: encode(unicode.UTF8BOM, names), how: ring.Reading{Encoding: "cp1251"}, want: want},
		{name: "western", file: encode(charmap.Windows1252, names), want: want, warns: "windows-1252"},
		{name: "western, named", file: encode(charmap.Windows1252, names), how: ring.Reading{Encoding: "latin1"}, want: want},
		{name: "DOS", file: encode(charmap.CodePage850, names), how: ring.Reading{Encoding: "cp850"}, want: want},
		{name: "Polish", file: encode(charmap.Windows1250, "Łódź,Gdańsk"), fails: "f:2: this line is not UTF-8"},
		{name: "Cyrillic", file: encode(charmap.Windows1251, "Тверь,Омск"), fails: "--encoding"},
		{name: "Cyrillic, named", file: encode(charmap.Windows1251, "Тверь,Омск"), how: ring.Reading{Encoding: "windows-1251"}, want: "Тверь,Омск: Тверь-Омск 1"},
		{name: "Japanese", file: encode(japanese.ShiftJIS, "東京,大阪"), fails: "--encoding"},
		{name: "Japanese, named", file: encode(japanese.ShiftJIS, "東京,大阪"), how: ring.Reading{Encoding: "Shift_JIS"}, want: "東京,大阪: 東京-大阪 1"},
		{name: "Japanese, by code page", file: encode(japanese.ShiftJIS, "東京,大阪"), how: ring.Reading{Encoding: "MS932"}, want: "東京,大阪: 東京-大阪 1"},
		{name: "two encodings", file: "from,to\nOrléans,B\nOrl\xe9ans,C\n", fails: "f:3: this line is not UTF-8"},
	})
}
