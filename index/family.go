package index

// The keys of the attributes that queries about families understand.
const (
	// KeyBorn and KeyDied hold a year: "1801", or "-44" for 44 BC. One that is not
	// exact follows "about ", "before " or "after ".
	KeyBorn = "born"
	KeyDied = "died"
	// KeyOtherNames holds married names, nicknames and the like, with "; " between.
	KeyOtherNames = "other_names"
	// KeyPlaceholder, with any value, marks a parent who is not recorded, and is there
	// only to make siblings of the children.
	KeyPlaceholder = "placeholder"
)

// The kinds of link that queries about families understand.
const (
	// These four mean the same at both ends, so one link serves for a pair.
	LinkSpouse        = "spouse"
	LinkFormerSpouse  = "former spouse"
	LinkPartner       = "partner"
	LinkIdenticalTwin = "identical twin"

	// A child holds these. If there is also an edge from that parent, the link says
	// that the edge is not one of blood.
	LinkAdoptiveParent = "adoptive parent"
	LinkFosterParent   = "foster parent"
	LinkStepParent     = "step parent"
	LinkOtherParent    = "other parent" // such as a guardian
)
