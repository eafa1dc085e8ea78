package sdk

// An Option is a setting that users give as --option NAME=VALUE.
type Option struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	// Default is an int, a float64, a bool or a string. Its type is the option's.
	Default any `json:"default"`
	// Min and Max bound a number, unless both are 0.
	Min float64 `json:"min,omitempty"`
	Max float64 `json:"max,omitempty"`
	// Choices, if any, are the values that a string may have.
	Choices []string `json:"choices,omitempty"`
}

// Options maps option names to values. Each getter returns the zero value for
// a name that was not declared with its type.
type Options map[string]any

// Int returns the value of an int option.
func (o Options) Int(name string) int { return option[int](o, name) }

// Float returns the value of a float64 option.
func (o Options) Float(name string) float64 { return option[float64](o, name) }

// Bool returns the value of a bool option.
func (o Options) Bool(name string) bool { return option[bool](o, name) }

// String returns the value of a string option.
func (o Options) String(name string) string { return option[string](o, name) }

func option[T any](o Options, name string) T {
	v, _ := o[name].(T)
	return v
}
