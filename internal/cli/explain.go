package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"cbtcdata/internal/printer"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
)

type explainJSON struct {
	printer.Envelope
	Rules []ruleJSON `json:"rules"`
}

type ruleJSON struct {
	ID       string `json:"id"`
	Severity string `json:"severity"`
	Clause   string `json:"clause"`
	Title    string `json:"title"`
	Detail   string `json:"detail"`
}

func (a *app) explainCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "explain [RULE]",
		Short:     a.tr("List the rules, or explain one", "列出全部规则，或说明某一条规则"),
		Example:   "  cbtcdata explain\n  cbtcdata explain route-switch",
		Args:      arguments(0, 1),
		ValidArgs: rule.IDs(),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return a.explain(rule.All(), a.ruleList())
			}
			r := rule.Find(args[0])
			if r == nil {
				return &text.Error{Text: text.Format("There is no rule %s.", "没有 %s 这条规则。", args[0]).Then(text.DidYouMean(text.Nearest(args[0], rule.IDs())))}
			}
			return a.explain([]*rule.Rule{r}, a.say(text.Format("%s (%s)\n%s.\n\n%s\n\nSource: %s\n", "%s（%s）\n%s。\n\n%s\n\n依据：%s\n",
				r.ID, r.Severity.Text(), r.Title, r.Detail, r.Source())))
		},
	}
}

func (a *app) explain(rules []*rule.Rule, body string) error {
	return a.conclude(outcome{body: body, json: func(envelope printer.Envelope) printer.Object {
		object := explainJSON{Envelope: envelope}
		for _, r := range rules {
			object.Rules = append(object.Rules, ruleJSON{ID: r.ID, Severity: r.Severity.Text().En, Clause: a.say(r.Source()), Title: a.say(r.Title), Detail: a.say(r.Detail)})
		}
		return object
	}})
}

func (a *app) ruleList() string {
	var list strings.Builder
	rules := rule.All()
	for i, r := range rules {
		if i == 0 || r.Stage != rules[i-1].Stage {
			fmt.Fprintln(&list, a.say(r.Stage.Text()))
		}
		fmt.Fprintf(&list, "  %-26s %-7s %s\n", r.ID, a.say(r.Severity.Text()), a.say(r.Title))
	}
	return list.String()
}
