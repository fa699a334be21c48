package cli

import (
	"errors"
	"fmt"
	"io"
	"math/bits"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

func cClientCommand() *cobra.Command {
	return &cobra.Command{
		Use: "c-client", Short: "Print strobe.h, with which a C program drives a bench through bridge --qtest", Args: cobra.NoArgs,
		Example: "  strobe c-client > strobe.h",
		Run:     func(cmd *cobra.Command, _ []string) { printf(cmd.OutOrStdout(), "%s", assets.CClient) },
	}
}

func printCHeader(cmd *cobra.Command, catalogue parts.Catalogue, args []string) error {
	if len(args) == 0 {
		return errors.New("--c-header needs a type, as in: strobe parts cd1283 --c-header")
	}
	t, err := catalogue.Find(args[0])
	if err != nil {
		return err
	}
	if len(t.Registers) == 0 {
		return fmt.Errorf("--c-header: the type %s has no registers", t.Name)
	}
	h := cHeader{out: cmd.OutOrStdout(), defined: map[string]bool{}}
	guard := macroName("strobe", t.Name, "h")
	printf(h.out, "%s\n#ifndef %s\n#define %[2]s\n", cComment("The registers of the "+t.Title+", as offsets from its base, and their fields, as masks."), guard)
	for _, r := range t.Registers {
		h.register(t, r)
	}
	printf(h.out, "\n#endif\n")
	return nil
}

// cHeader writes macros, each name once.
type cHeader struct {
	out     io.Writer
	defined map[string]bool
}

func (h cHeader) register(t *part.Type, r *part.Register) {
	facts := string(r.Access)
	if r.Wide {
		facts += ", 16 bits"
	}
	if r.Section != "" {
		facts += "; " + r.Section
	}
	printf(h.out, "\n")
	h.define(macroName(t.Name, r.Name), fmt.Sprintf("0x%02X", r.Offset), r.Doc+" ("+facts+")")
	for _, f := range r.Fields {
		field := macroName(t.Name, r.Name, f.Name)
		h.define(field, fmt.Sprintf("0x%02X", f.Mask), f.Doc)
		if bits.OnesCount16(f.Mask) > 1 {
			h.define(field+"_SHIFT", fmt.Sprint(bits.TrailingZeros16(f.Mask)), "")
		}
		for n, value := range f.Values {
			if value != "" {
				h.define(macroName(field, value), fmt.Sprintf("0x%02X", f.Of(n)), "")
			}
		}
	}
}

// define adds underscores to a name that another has taken, as when two differ only in case.
func (h cHeader) define(name, value, doc string) {
	for h.defined[name] {
		name += "_"
	}
	h.defined[name] = true
	line := fmt.Sprintf("#define %-36s %s", name, value)
	if doc != "" {
		line += " " + cComment(doc)
	}
	printf(h.out, "%s\n", line)
}

var notInMacro = regexp.MustCompile(`^\d|\W+`)

func macroName(words ...string) string {
	return strings.ToUpper(notInMacro.ReplaceAllString(strings.Join(words, "_"), "_"))
}

// commentBreakers keeps a text from ending its comment, opening another, or holding a trigraph.
var commentBreakers = strings.NewReplacer("*/", "* / ", "/*", "/ * ", "??", "? ? ", "\n", " ")

func cComment(text string) string { return "/* " + commentBreakers.Replace(text) + " */" }
