package bench_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

// validator judges YAML as an editor would. Compiling the schema checks it against its own metaschema.
func validator(t *testing.T) func(source string) error {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(bench.Schema()))
	must(err)
	compiler := jsonschema.NewCompiler()
	must(compiler.AddResource(bench.SchemaFile, document))
	schema, err := compiler.Compile(bench.SchemaFile)
	must(err)
	return func(source string) error {
		var value any
		must(yaml.Unmarshal([]byte(source), &value))
		text, err := json.Marshal(value)
		must(err)
		value, err = jsonschema.UnmarshalJSON(bytes.NewReader(text))
		must(err)
		return schema.Validate(value)
	}
}

func TestTheSchemaTakesEveryExampleAndEveryDefault(t *testing.T) {
	validate := validator(t)
	sources := map[string]string{"the fixture": fixture(t), "the empty bench": bench.Empty}
	for _, name := range assets.Examples() {
		sources[name], _ = assets.Example(name)
	}
	for _, kind := range parts.Builtin {
		source := "version: 1\nparts:\n  it:\n    type: " + kind.Name + "\n"
		for _, p := range kind.Params {
			if p.Kind == part.Text || p.Kind == part.Script {
				p.Default = fmt.Sprintf("%q", p.Default)
			}
			source += "    " + p.Name + ": " + p.Default + "\n"
		}
		sources[kind.Name] = source
	}
	for name, source := range sources {
		if err := validate(source); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTheSchemaAgreesWithTheParser(t *testing.T) {
	validate := validator(t)
	for valid, rows := range map[bool][][2]string{
		true: {
			{"0x378,", "378h,"}, {"0x378,", "$378,"}, {"irq: 7", `irq: "7"`}, {"5s", "1.5 ms"}, {"5s", "250µs"}, {"at: 2ms", "at: 0"},
			{"2m}", "6ft}"}, {"2m}", "3}"}, {"dma: 3", "epp: 1.7"}, {"dma: 3", `epp: "1.7"`}, {"Hello, printer", "1284"},
			{"part: printer, do: paper-out", "part: lpt1, do: write, value: dcr=0x0C"},
			{"actions:", "notes: [{at: 1ms, text: Look., link: cable, span: 2us}]\nactions:"},
			{"actions:", "expect: [stall, {rule: t-setup, link: cable}]\nactions:"},
		},
		false: {
			{"version: 1\n", "version: 2\n"}, {"version: 1\n", ""}, {"until:", "unitl:"}, {"5s", "5"}, {"5s", "5 parsecs"},
			{"ecp-port", "ecp-prot"}, {"type: ecp-port, ", ""}, {"irq:", "iqr:"}, {"irq: 7", "irq: 99"}, {"irq: 7", "irq: seven"},
			{"irq: 7", "volts: 1"}, {"dma: 3", "epp: 1.8"}, {"[320, 80]", "[320]"}, {"nibble", "nibel"}, {"  printer:", "  ../x:"},
			{"lpt1.bus", "lpt1"}, {"ends: [pc.bus, lpt1.bus]", ""}, {"2m}", "2kg}"}, {"2m}", "2m, mode: fast}"},
			{"paper-out", "paper-ot"}, {"Busy", "Bussy"}, {", wire: Busy", ""}, {"at: 2ms, ", ""}, {"part: printer, ", ""},
			{"actions:", "notes: [{at: 1ms}]\nactions:"}, {"actions:", "expect: [{link: cable}]\nactions:"},
			{"5s", "-5s"}, {"2m}", "-2m}"}, {"actions:", "notes: [{at: 1ms, text: Look., link: cable, part: pc}]\nactions:"},
		},
	} {
		for _, row := range rows {
			source := strings.Replace(fixture(t), row[0], row[1], 1)
			_, parsed := bench.Parse(source)
			if validated := validate(source); source == fixture(t) || (parsed == nil) != valid || (validated == nil) != valid {
				t.Errorf("%q for %q should be valid: %v\nthe parser: %v\nthe schema: %v", row[1], row[0], valid, parsed, validated)
			}
		}
	}
}
