package ring

// A Reading is the settings by which a file becomes [Traffic]. The zero value
// recognises everything by content. A plan records the reading that was used,
// so that the same file can be read the same way again.
type Reading struct {
	// Format is list, matrix, net2plan, sndlib, gnpy or csplib.
	Format string `json:"format,omitempty"`
	// Unit is the traffic that one circuit carries, as an exact decimal.
	Unit string `json:"unit,omitempty"`
	// BothDirections is sum or max: what to do with a pair listed both ways.
	BothDirections string `json:"both_directions,omitempty"`
	// Sheet names a workbook's sheet.
	Sheet string `json:"sheet,omitempty"`
	// Layer names a Net2Plan layer.
	Layer string `json:"layer,omitempty"`
	// Encoding names a text file's character set, such as windows-1252.
	Encoding string `json:"encoding,omitempty"`
	// Decimal is point or comma: the mark before a number's fraction.
	Decimal string `json:"decimal,omitempty"`

	// Summary says in a sentence how the file was read. It is not a setting.
	Summary string `json:"summary,omitempty"`
}
