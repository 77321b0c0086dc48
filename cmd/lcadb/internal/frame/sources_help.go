package frame

import (
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// sourceAnnotation marks the flags that say how to read a source.
const sourceAnnotation = "source"

const sourcesIntroduction = `A source is a file, a folder, or - for standard input. Its format is told from
its content. build and append read sources, and a query takes one in place of
DB. All of them take the flags below; in export, --format is called --from.

The flags from --child on are for tables, and read one whatever its titles. A
COLUMN is a title, in any case, or a number from 1.`

const sourcesExample = `  lcadb build taxa.lcadb taxon.tsv --child taxonID --parent parentNameUsageID \
      --label scientificName --keep taxonRank
  lcadb lca edges.tsv X:2 X:4 --child subject --parent object \
      --where predicate=biolink:subclass_of
  lcadb inbreeding studbook.csv --missing 'Not recorded'`

// sourcesTopic returns "lcadb help sources".
func sourcesTopic() *cobra.Command {
	const width = 80
	flags := new(SourceFlags).flagSet(formatFlag).FlagUsagesWrapped(width)
	return &cobra.Command{
		Use:   "sources",
		Short: "The flags that say how to read a file or a table",
		Long:  sourcesIntroduction + "\n\nExamples:\n" + sourcesExample + "\n\nFlags:\n" + flags,
	}
}

// referToSources has a command's help name its flags for sources, if it has any, and
// point to their description.
func referToSources(cmd *cobra.Command) {
	var flags []*pflag.Flag
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if _, ok := flag.Annotations[sourceAnnotation]; ok {
			flags = append(flags, flag)
		}
	})
	if len(flags) == 0 {
		return
	}
	format := formatFlag
	if slices.Contains(flags, cmd.Flags().Lookup(fromFlag)) {
		format = fromFlag
	}
	cmd.Long += "\n\n'lcadb help sources' describes --" + format + ", --child, --parent and the other flags\nthat say how to read a source."
}

// showSourceFlags lets the shell complete them, as it does no hidden flag.
func showSourceFlags(root *cobra.Command) {
	for _, cmd := range root.Commands() {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if _, ok := flag.Annotations[sourceAnnotation]; ok {
				flag.Hidden = false
			}
		})
	}
}
