package manual

import (
	"maps"
	"path"
	"slices"
)

// group is a heading of the navigation.
type group struct {
	Title   string
	Entries []entry
}

type entry struct {
	Label string
	Page  *page
}

// outline builds the navigation, which follows the index: its headings, and the links that start the items of its lists.
// A page that the index leaves out joins the others of its folder, or else comes last.
func outline(pages map[string]*page) (groups []group) {
	unplaced := maps.Clone(pages)
	delete(unplaced, indexFile)
	folderGroups := map[string]string{}
	add := func(title string, e entry) {
		i := slices.IndexFunc(groups, func(g group) bool { return g.Title == title })
		if i < 0 {
			i = len(groups)
			groups = append(groups, group{Title: title})
		}
		groups[i].Entries = append(groups[i].Entries, e)
		folderGroups[path.Dir(e.Page.File)] = title
		delete(unplaced, e.Page.File)
	}
	for _, s := range pages[indexFile].Sections {
		for _, item := range s.items {
			if p := unplaced[item.file]; p != nil {
				add(s.Heading, entry{item.label, p})
			}
		}
	}
	delete(folderGroups, ".")
	for _, name := range slices.Sorted(maps.Keys(unplaced)) {
		title, ok := folderGroups[path.Dir(name)]
		if !ok {
			title = "More"
		}
		add(title, entry{pages[name].Title, pages[name]})
	}
	return groups
}
