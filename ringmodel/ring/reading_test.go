package ring_test

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

// TestEveryReadingSettingCarriesOver fails for a new field that Over or JSON drops.
func TestEveryReadingSettingCarriesOver(t *testing.T) {
	for field := range reflect.TypeFor[ring.Reading]().Fields() {
		if field.Name == "Summary" {
			continue
		}
		var given, recorded, saved, none ring.Reading
		reflect.ValueOf(&given).Elem().FieldByIndex(field.Index).SetString("a=b")
		reflect.ValueOf(&recorded).Elem().FieldByIndex(field.Index).SetString("a=d e=f")
		if given.Over(recorded) != given || none.Over(recorded) != recorded {
			t.Errorf("Over drops %s", field.Name)
		}
		data, err := json.Marshal(recorded)
		if err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal(data, &saved); err != nil || saved != recorded {
			t.Errorf("%s comes back from %s as %+v, %v", field.Name, data, saved, err)
		}
	}
}

func TestPairsAreLaidOverByKey(t *testing.T) {
	got := ring.Reading{Columns: "to=Z"}.Over(ring.Reading{Columns: "from=A\nto=B"})
	if want := ring.Pairs("from=A\nto=Z"); got.Columns != want {
		t.Errorf("got %q, want %q", got.Columns, want)
	}
}
