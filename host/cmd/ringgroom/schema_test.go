package main

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

// validate holds a document to one of docs/schemas. Unless the document says
// that it is "foreign", the schema must also describe each of its fields, so
// that none is added to the output alone.
func validate(name, document string) error {
	text, err := os.ReadFile(root + "/docs/schemas/" + name + ".schema.json")
	if err != nil {
		return err
	}
	schema, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		return err
	}
	var head struct{ Foreign bool }
	if err := json.Unmarshal([]byte(document), &head); err != nil {
		return err
	}
	if !head.Foreign {
		forbidUnknown(schema)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("schema.json", schema); err != nil {
		return err
	}
	compiled, err := compiler.Compile("schema.json")
	if err != nil {
		return err
	}
	value, err := jsonschema.UnmarshalJSON(strings.NewReader(document))
	if err != nil {
		return err
	}
	return compiled.Validate(value)
}

func forbidUnknown(schema any) {
	object, _ := schema.(map[string]any)
	for _, part := range object {
		forbidUnknown(part)
	}
	if object["type"] == "object" && object["properties"] != nil {
		object["additionalProperties"] = false
	}
}
