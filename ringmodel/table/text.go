package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ringgroom/ringgroom/ringmodel"
	"github.com/ringgroom/ringgroom/ringmodel/internal/scan"
)

const byteOrderMark = "\ufeff"

var errTooLarge = errors.New("the file is larger than the limit of 256 MiB; remove what is not needed, or split it")

// load reads all of r, up to the limit on bytes, with one large allocation.
func load(r io.Reader) (string, error) {
	const small = 8 << 20
	size := int64(ringmodel.MaxBytes) // pages that a shorter stream never touches cost nothing
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	if size > ringmodel.MaxBytes {
		return "", errTooLarge
	}
	var data strings.Builder
	n, err := io.Copy(&data, io.LimitReader(r, small))
	if n == small && err == nil {
		data.Grow(int(max(size+1-small, 0)))
		_, err = io.Copy(&data, io.LimitReader(r, ringmodel.MaxBytes+1-small))
	}
	switch {
	case err != nil:
		return "", fmt.Errorf("the file cannot be read: %w", err)
	case data.Len() > ringmodel.MaxBytes:
		return "", errTooLarge
	}
	return data.String(), nil
}

// foreignFiles are the openings of files that people mistake for tables.
var foreignFiles = []struct{ magic, cause string }{
	{"\xd0\xcf\x11\xe0", "this is an old .xls workbook, or one with a password; save it as .xlsx, without a password"},
	{"\x1f\x8b", "this file is compressed with gzip; decompress it first"},
	{"%PDF-", "this is a PDF; give the table as CSV or XLSX"},
}

// decode sets f.Text to data as UTF-8. A byte-order mark decides the encoding,
// then the name given, then an XML declaration, then the bytes themselves.
func (f *File) decode(data, name string) *ringmodel.InputError {
	for _, foreign := range foreignFiles {
		if strings.HasPrefix(data, foreign.magic) {
			return &ringmodel.InputError{Cause: foreign.cause}
		}
	}
	enc := markedEncoding(data)
	if enc == nil && name != "" {
		enc = findEncoding(name)
		if enc == nil {
			return unknownEncoding(name)
		}
	}
	if enc == nil {
		enc = f.guessEncoding(data)
	}
	misfit := func(text string, at int, what any) *ringmodel.InputError {
		return &ringmodel.InputError{
			Line:  scan.LineAt(text, at),
			Cause: fmt.Sprintf("this line is not %v text; save the whole file as UTF-8, or name its character set, such as windows-1250, windows-1251 or shift_jis", what),
			Flags: "--encoding NAME",
		}
	}
	switch {
	case enc == nil:
		return &ringmodel.InputError{Cause: "this is not a text file or an XLSX workbook; save the table as CSV or XLSX"}
	case enc != utf16.UTF8:
		text, err := load(enc.NewDecoder().Reader(strings.NewReader(data)))
		if err != nil {
			return &ringmodel.InputError{Cause: err.Error()}
		}
		if at := strings.Index(text, "\ufffd"); at >= 0 {
			return misfit(text, at, enc)
		}
		data = text
	case !utf8.ValidString(data):
		return misfit(data, firstInvalid(data), "UTF-8")
	}
	f.Text = strings.TrimPrefix(data, byteOrderMark)
	return nil
}

// CheckEncoding returns an error unless [Open] knows the character set called name.
func CheckEncoding(name string) error {
	if findEncoding(name) == nil {
		return unknownEncoding(name)
	}
	return nil
}

func unknownEncoding(name string) *ringmodel.InputError {
	return &ringmodel.InputError{Cause: fmt.Sprintf("unknown character set %.40q; use one such as utf-8, utf-16le, windows-1252 or shift_jis", name)}
}

// Windows names its code pages by number, and the registries lack these.
var (
	codePage  = regexp.MustCompile(`(?i)^(?:cp|ms|windows)?[-_ ]?(\d+)$`)
	pageNames = map[string]string{"874": "windows-874", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "65001": "utf-8"}
)

// findEncoding returns the encoding called name, or nil.
func findEncoding(name string) encoding.Encoding {
	if page := codePage.FindStringSubmatch(name); page != nil {
		name = cmp.Or(pageNames[page[1]], name)
	}
	if enc, err := htmlindex.Get(name); err == nil && enc != encoding.Replacement {
		return enc
	}
	enc, _ := ianaindex.IANA.Encoding(name) // nil if unknown
	return enc
}

// markedEncoding returns the encoding that a byte-order mark announces, or nil.
func markedEncoding(data string) encoding.Encoding {
	for _, enc := range []encoding.Encoding{
		utf16.UTF8,
		utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), // before the UTF-16 mark, which it starts with
		utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
		utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM),
		utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM),
	} {
		if mark, err := enc.NewEncoder().String(byteOrderMark); err == nil && strings.HasPrefix(data, mark) {
			return enc
		}
	}
	return nil
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)

// guessEncoding returns the encoding of a file without a byte-order mark, or nil
// if it is no text.
func (f *File) guessEncoding(data string) encoding.Encoding {
	start := data[:min(len(data), 4096)]
	var zeros [2]int // at even and odd offsets
	for i := range len(start) {
		if start[i] == 0 {
			zeros[i%2]++
		}
	}
	switch many := len(start) / 4; {
	case zeros[1] > many && zeros[0] <= many/8:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case zeros[0] > many && zeros[1] <= many/8:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	case utf8.ValidString(data):
		// Even against a declaration, which editors leave as it was.
		return utf16.UTF8
	case zeros[0]+zeros[1] > 0:
		return nil
	}
	if declared := xmlEncoding.FindStringSubmatch(start); declared != nil {
		if enc := findEncoding(declared[1]); enc != nil {
			return enc
		}
	}
	if !looksWestern(data) {
		return utf16.UTF8
	}
	f.Encoding = "windows-1252"
	return charmap.Windows1252
}

// looksWestern reports whether data makes sense as windows-1252: its other
// bytes are letters and common marks, one or two at a time, and none is UTF-8.
// Other scripts come out as runs of accents, or as rare symbols.
func looksWestern(data string) bool {
	run := 0
	for i := range len(data) {
		if data[i] < utf8.RuneSelf {
			run = 0
			continue
		}
		c := charmap.Windows1252.DecodeByte(data[i])
		_, size := utf8.DecodeRuneInString(data[i:])
		usual := c >= 'À' && c <= 'ÿ' || strings.ContainsRune("\u00a0‘’“”–—…€°ºª«»§©®µ·œŒ", c)
		run++
		if run > 2 || size > 1 || !usual {
			return false
		}
	}
	return true
}

// firstInvalid returns the offset of the first byte that is not UTF-8.
func firstInvalid(text string) int {
	for i, c := range text {
		if c == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd") {
			return i
		}
	}
	return len(text)
}
