package schema

type sectionChain struct{}
