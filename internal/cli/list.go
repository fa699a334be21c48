package cli

import (
	"io"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts"
)

// printColumns prints what fill writes, with its tabs aligned.
func printColumns(cmd *cobra.Command, fill func(w io.Writer)) error {
	w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fill(w)
	return w.Flush()
}

// completeBench leaves it to the shell to offer files. If none begins with what has been typed, it offers examples.
func completeBench(_ *cobra.Command, _ []string, typed string) (offers []cobra.Completion, _ cobra.ShellCompDirective) {
	files, _ := filepath.Glob(typed + "*") // A bad pattern names none.
	for _, name := range assets.Examples() {
		if len(files) == 0 && strings.HasPrefix(name, typed) {
			offers = append(offers, name)
		}
	}
	return offers, cobra.ShellCompDirectiveDefault
}

func examplesCommand() *cobra.Command {
	return &cobra.Command{
		Use: "examples [NAME]", Short: "List the example benches, or print one", Args: cobra.MaximumNArgs(1),
		ValidArgs: assets.Examples(),
		RunE: func(cmd *cobra.Command, args []string) error {
			names := assets.Examples()
			if len(args) == 1 {
				i, err := spell.Find("example", args[0], names)
				if err != nil {
					return err
				}
				source, _ := assets.Example(names[i])
				printf(cmd.OutOrStdout(), "%s", source)
				return nil
			}
			return printColumns(cmd, func(w io.Writer) {
				for _, e := range bench.Examples() {
					printf(w, "%s\t%s\n", e.Name, e.Title)
				}
			})
		},
	}
}

func schemaCommand(catalogue parts.Catalogue) *cobra.Command {
	return &cobra.Command{
		Use: "schema", Short: "Print the JSON Schema of a bench file, for editors", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(bench.SchemaOf(catalogue))
			return err
		},
	}
}

func partsCommand(catalogue parts.Catalogue) *cobra.Command {
	var asJSON, asHeader bool
	cmd := &cobra.Command{
		Use: "parts [TYPE]", Short: "List the types of part, or describe one", Args: cobra.MaximumNArgs(1),
		ValidArgs: catalogue.Names(),
		RunE: func(cmd *cobra.Command, args []string) error {
			if asHeader {
				return printCHeader(cmd, catalogue, args)
			}
			all := catalogue.Describe()
			if len(args) == 1 {
				t, err := catalogue.Find(args[0])
				if err != nil {
					return err
				}
				all = []parts.Description{parts.Describe(t)}
			}
			return printColumns(cmd, func(w io.Writer) {
				for _, d := range all {
					switch {
					case asJSON:
						newJSONReport(w).write(d)
					case len(args) == 1:
						printDescription(w, d)
					default:
						printf(w, "%s\t%s\n", d.Type, d.Summary)
					}
				}
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON Lines, a type on each")
	cmd.Flags().BoolVar(&asHeader, "c-header", false, "print the type's registers and fields as a C header")
	cmd.MarkFlagsMutuallyExclusive("json", "c-header")
	return cmd
}

func printDescription(w io.Writer, d parts.Description) {
	printf(w, "%s: %s\n", d.Type, d.Summary)
	heading := func(title string, n int) {
		if n > 0 {
			printf(w, "\n%s\n", title)
		}
	}
	items := func(title string, items []parts.Item) {
		heading(title, len(items))
		for _, item := range items {
			printf(w, "  %s\t%s\n", item.Name, item.Doc)
		}
	}
	items("Ports", d.Ports)
	heading("Settings, with their defaults", len(d.Params))
	for _, p := range d.Params {
		if p.OnPC != "" {
			p.Default += " (" + p.OnPC + " on a pc)"
		}
		printf(w, "  %s\t%s\t%s\n", p.Name, p.Default, p.Doc)
	}
	items("Actions", d.Actions)
	items("Functions", d.Functions)
	heading("Registers", len(d.Registers))
	for _, r := range d.Registers {
		fields := spell.Names(r.Fields, func(f parts.Field) string { return f.Name })
		printf(w, "  %s\t0x%02X\t%s\t%s\t%s\n", r.Name, r.Offset, r.Access, r.Doc, strings.Join(fields, " "))
	}
}
