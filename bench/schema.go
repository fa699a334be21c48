package bench

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

// SchemaFile is the name under which the [Schema] is served.
const SchemaFile = "bench.schema.json"

type schema map[string]any

const decimal = `\+?([0-9][0-9_]*(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?\s*`

// Schema is a JSON Schema of the bench file, for editors. It asks for names in their proper case, and leaves to
// [Parse] what depends on the rest of the bench, such as whether two ports fit.
func Schema() []byte { return SchemaOf(parts.Builtin) }

// SchemaOf is the [Schema] of benches that use the types of a catalogue.
func SchemaOf(catalogue parts.Catalogue) []byte {
	name := schema{"type": []string{"string", "integer"}}
	buses := busNamesOf(catalogue)
	rule := schema{"type": "string", "examples": buses.rules}
	all := record([]string{"version"}, schema{
		"version":   schema{"const": formatVersion}.describe("The format of the file."),
		"title":     schema{"type": []string{"string", "number"}, "maxLength": maxTitle}.describe("What the page calls the bench."),
		"until":     timeSchema("The run stops here at the latest. It is 10s by default."),
		"patience":  timeSchema("How long an endless wait on a still cable lasts before it is a stall. It is 1s by default."),
		paramsKey:   byName(maxParams, benchParamSchema()).describe("Values that a reader may change, by name."),
		checksKey:   listOf(maxChecks, checkSchema()).describe("What must come out of the run."),
		editableKey: listOf(MaxActions, name).describe("The only parts, links and settings that a reader may change."),
		filesKey:    filesSchema(),
		lessonKey:   lessonSchema(),
		"parts":     byName(maxParts, partSchema(catalogue)).describe("The parts, by name."),
		"links":     byName(maxLinks, addCableSchemas(linkSchema(buses.modes), catalogue)).describe("The cables and buses, by name."),
		"actions":   listOf(MaxActions, actionSchema(name, catalogue)).describe("What is done to parts and wires, and when."),
		expectKey: listOf(maxExpected, schema{"anyOf": []schema{rule, record([]string{"rule"}, schema{
			"rule": rule, "link": name.describe("Only on this link."), "part": name.describe("Only of this part."),
		})}}).describe("Findings that the bench sets out to draw, and that do not fail the run."),
		notesKey: listOf(maxNotes, noteSchema(name)).describe("Remarks tied to moments, which play as a guided tour."),
	})
	all["$schema"], all["title"] = "http://json-schema.org/draft-07/schema#", "Strobe bench"
	text, _ := json.MarshalIndent(all, "", "  ") // Maps, lists, strings and numbers always encode.
	return append(text, '\n')
}

func (s schema) describe(description string) schema {
	s = maps.Clone(s)
	s["description"] = description
	return s
}

func record(required []string, properties schema) schema {
	return schema{"type": "object", "required": required, "properties": properties, "additionalProperties": false}
}

func listOf(most int, item schema) schema {
	return schema{"type": []string{"array", "null"}, "maxItems": most, "items": item}
}

func byName(most int, item schema) schema {
	return schema{
		"type": []string{"object", "null"}, "maxProperties": most, "additionalProperties": item,
		"propertyNames": schema{"pattern": `^[^\s.,:/]+$`, "maxLength": maxName},
	}
}

// quantitySchema matches a number with its unit. A pattern cannot check the range.
func quantitySchema(sign, units string) schema {
	return schema{"type": "string", "pattern": "^" + sign + decimal + "(" + units + ")$"}
}

func timeSchema(description string) schema {
	zero := schema{"type": "integer", "minimum": 0, "maximum": 0}
	return schema{"anyOf": []schema{quantitySchema("", "[pnuµμm]?s|sec|min|h"), zero}}.describe(description)
}

func partSchema(catalogue parts.Catalogue) schema {
	var names, cases []schema
	for _, t := range catalogue {
		keys := schema{"type": schema{}, "pos": schema{}}
		for _, p := range t.Params {
			keys[p.Name] = paramSchema(p)
			if p.Kind != part.Script {
				keys[p.Name] = orParam(paramSchema(p))
			}
		}
		if len(t.Functions) > 0 {
			keys[scriptFileKey] = schema{"type": "string"}.describe("A file beside the bench that holds the script.")
		}
		names = append(names, schema{"const": t.Name}.describe(t.Summary))
		cases = append(cases, schema{
			"if":   schema{"required": []string{"type"}, "properties": schema{"type": schema{"const": t.Name}}},
			"then": record([]string{"type"}, keys),
		})
	}
	return schema{"type": "object", "required": []string{"type"}, "allOf": cases, "properties": schema{
		"type": schema{"anyOf": names}.describe("What kind of part it is."),
		"pos": schema{
			"type": "array", "minItems": 2, "maxItems": 2, "items": schema{"type": "number", "minimum": -maxPos, "maximum": maxPos},
		}.describe("Its top left corner, as [x, y]. Without one it is laid out."),
	}}
}

func paramSchema(p part.Param) schema {
	doc := p.Doc
	if p.Kind != part.Text && p.Kind != part.Script && p.Kind != part.File {
		doc += " It takes " + p.Range() + ", and is " + p.Default + " by default."
	}
	switch p.Kind {
	case part.Script, part.File:
		return schema{"type": []string{"string", "null"}}.describe(doc)
	case part.Mapping:
		return schema{"type": []string{"object", "string"}, "additionalProperties": schema{"type": []string{"string", "integer"}}}.describe(doc)
	case part.Text:
		return schema{"type": []string{"string", "number"}, "maxLength": p.Max}.describe(doc)
	case part.Bool:
		return schema{"type": "boolean"}.describe(doc)
	case part.Choice:
		return schema{"enum": choices(p.Choices)}.describe(doc)
	case part.Set:
		return schema{"type": "array", "items": schema{"enum": choices(p.Choices)}}.describe(doc)
	case part.Duration:
		return timeSchema(doc)
	case part.Voltage:
		volts := schema{"type": "number", "minimum": float64(p.Min) / part.Volt, "maximum": float64(p.Max) / part.Volt}
		return schema{"anyOf": []schema{volts, quantitySchema("-?", "[muµ]?V")}}.describe(doc)
	}
	forms := []schema{
		{"type": "integer", "minimum": p.Min, "maximum": p.Max},
		{"type": "string", "pattern": `^((0[xX]|\$)[0-9a-fA-F_]+|[0-9a-fA-F_]+[hH]|0[bB][01_]+|[0-9_]+)$`},
	}
	if p.Kind == part.Frequency {
		forms[1] = quantitySchema("", "[kM]?Hz")
	}
	if p.Optional {
		forms = append(forms, schema{"const": "none"})
	}
	return schema{"anyOf": forms}.describe(doc)
}

// choices lists the allowed values. A choice such as 1.9 is also listed as a number, since YAML reads it as one.
func choices(words []string) (values []any) {
	for _, word := range words {
		values = append(values, word)
		if json.Valid([]byte(word)) {
			values = append(values, json.RawMessage(word))
		}
	}
	return values
}

func linkSchema(modes []string) schema {
	return record([]string{"ends"}, schema{
		"ends": schema{
			"type": "array", "minItems": 1, "items": schema{"type": "string", "pattern": `^[^.]+\.[^.]+$`},
		}.describe("The ports that it joins, such as [lpt1.port, printer.port]."),
		"length": orParam(schema{"anyOf": []schema{
			quantitySchema("", "[cm]?m|ft"), {"type": "number", "minimum": 0, "maximum": maxLength / 1000},
		}}.describe("A cable's length, in m, cm, mm or ft. It is 2m by default.")),
		"crossover": orParam(schema{"type": "boolean"}.describe("The cable joins two hosts, and the second plays the peripheral.")),
		"mode":      orParam(schema{"enum": modes}.describe("The mode of a cable that never negotiates.")),
	})
}

func noteSchema(name schema) schema {
	note := record([]string{"at", "text"}, schema{
		"at":   timeSchema("The moment that the note is about."),
		"text": schema{"type": "string", "maxLength": maxNoteText}.describe("What there is to see."),
		"part": name.describe("A part to select."), "link": name.describe("A link to select."),
		"span": timeSchema("How much time the waveforms show around the moment."),
	})
	note["not"] = schema{"required": []string{"part", "link"}}
	return note
}

func actionSchema(name schema, catalogue parts.Catalogue) schema {
	var verbs []schema
	for _, verb := range CableActions {
		verbs = append(verbs, schema{"const": verb}.describe("Done to one wire of a link."))
	}
	for _, d := range catalogue.Describe() {
		for _, a := range d.Actions {
			if !slices.ContainsFunc(verbs, func(s schema) bool { return s["const"] == a.Name }) {
				verbs = append(verbs, schema{"const": a.Name}.describe(a.Doc))
			}
		}
	}
	action := record([]string{"at", "do"}, schema{
		"at":    timeSchema("When it is done."),
		"part":  name.describe("The part whose button it is."),
		"link":  name.describe("The cable or GPIB whose wire it is done to."),
		"wire":  schema{"enum": busNamesOf(catalogue).wires}.describe("The wire of the link."),
		"do":    schema{"anyOf": verbs}.describe("One of the part's actions, or for a wire " + strings.Join(CableActions, ", ") + "."),
		"value": schema{"type": []string{"string", "number"}}.describe("The text of an action that takes one."),
	})
	action["oneOf"] = []schema{{"required": []string{"part"}}, {"required": []string{"link"}}}
	action["dependencies"] = schema{"link": []string{"wire"}, "wire": []string{"link"}}
	return action
}

func filesSchema() schema {
	only := func(key, description string) schema {
		return record([]string{key}, schema{key: schema{"type": "string"}.describe(description)})
	}
	return schema{"type": []string{"object", "null"}, "maxProperties": maxFiles, "additionalProperties": schema{"anyOf": []schema{
		only(pathKey, "A file in the bench's folder or below it."),
		only(base64Key, "The content, in base64."),
		only(textKey, "The content, as text."),
		record([]string{hashKey, sizeKey}, schema{
			hashKey: schema{"type": "string", "pattern": validHash.String()}.describe("The hash of a content that a draft or a session keeps."),
			sizeKey: schema{"type": "integer", "minimum": 0, "maximum": MaxFileBytes}.describe("Its size in bytes."),
		}),
	}}}.describe("The files that scripts and parts read, by name.")
}

// orParam lets a setting be given as {param: name} too.
func orParam(setting schema) schema {
	reference := record([]string{paramKey}, schema{paramKey: schema{"type": "string"}.describe("The parameter whose value it takes.")})
	return schema{"anyOf": []schema{setting, reference}, "description": setting["description"]}
}

func benchParamSchema() schema {
	value := schema{"type": []string{"string", "number", "boolean"}}
	return record([]string{defaultKey}, schema{
		defaultKey: value.describe("Its value, until a reader changes it."),
		"min":      value.describe("The least value."),
		"max":      value.describe("The greatest value."),
		"step":     value.describe("How far a slider moves at a time."),
		"values":   listOf(maxParamValues, value).describe("The choices of a menu."),
		"label":    schema{"type": "string"}.describe("What the page calls it."),
	})
}

func checkSchema() schema {
	amount, data := schema{"type": []string{"string", "number"}}, schema{"type": []string{"string", "number", "array"}}
	return record([]string{"that"}, schema{
		"that":             schema{"type": "string"}.describe("A measure, such as pc.interrupts or printer.received."),
		string(Equals):     data.describe("The number, the text or the list of bytes that it must be."),
		string(Contains):   data.describe("A text or a list of bytes that it must hold."),
		string(EqualsFile): schema{"type": "string"}.describe("The name in files of what it must be."),
		string(AtLeast):    amount.describe("The least that it may be."),
		string(AtMost):     amount.describe("The most that it may be."),
		"text":             schema{"type": "string"}.describe("What the check asks, in words."),
		"hint":             schema{"type": "string"}.describe("What to try while it fails."),
	})
}
