package cli

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"cbtcdata/internal/build"
	"cbtcdata/internal/change"
	"cbtcdata/internal/delivery"
	"cbtcdata/internal/finding"
	"cbtcdata/internal/manifest"
	"cbtcdata/internal/output"
	"cbtcdata/internal/printer"
	"cbtcdata/internal/rule"
	"cbtcdata/internal/text"
	"cbtcdata/render"
	"cbtcdata/schema"
	"cbtcdata/verify"
)

func (a *app) verifyCommand() *cobra.Command {
	var partial bool
	var page string
	cmd := &cobra.Command{
		Use:   "verify LINE DATA...",
		Short: a.tr("Judge telegrams and maps, ours or a vendor's, against a line", "对照线路数据校验报文和电子地图（含厂商交付的）"),
		Long: a.tr("DATA is any mix of build folders, telegram files, map files and folders of them.",
			"DATA 可以是输出目录、报文文件、电子地图文件或存放这些文件的目录，可以混合指定。"),
		Example: "  cbtcdata verify line.xlsx out\n  cbtcdata verify line.xlsx readback.txt --partial --html review.html",
		Args:    arguments(2, 0),
		RunE:    func(_ *cobra.Command, args []string) error { return a.verify(args[0], args[1:], partial, page) },
	}
	cmd.Flags().BoolVar(&partial, "partial", false, a.tr("accept missing telegrams", "允许缺少部分报文"))
	cmd.Flags().StringVar(&page, "html", "", a.tr("write the review page to `FILE`", "把审查页面写入 `FILE`"))
	return cmd
}

// delivered is everything that the DATA arguments hold.
type delivered struct {
	telegrams []verify.Delivered
	maps      []output.File
	builds    []string // the build folders
	paths     []string
	findings  finding.List
	// hasTelegramFile is false when only maps were given; then no telegram is missed.
	hasTelegramFile bool
}

type verifyJSON struct {
	printer.Envelope
	Verified struct {
		Telegrams int `json:"telegrams"`
		Right     int `json:"right"`
		Missing   int `json:"missing"`
		Maps      int `json:"maps"`
	} `json:"verified"`
}

func (a *app) verify(linePath string, paths []string, partial bool, page string) error {
	line, reading, err := a.readLine(linePath)
	if err != nil {
		return err
	}
	a.step("Reading the data", "正在读取待校验的数据")
	var data delivered
	for _, path := range paths {
		if err := a.collect(&data, path); err != nil {
			return err
		}
	}
	a.step("Verifying", "正在校验")
	findings, err := checkWithFolders(line, reading, data.builds)
	if err != nil {
		return err
	}
	report := outcome{findings: findings.line, stages: lineStages(line)}
	if findings.line.HasErrors() {
		report.summary = []text.Text{text.New("The line has errors, so the data was not judged.", "线路数据有错误，因此未校验交付的数据。")}
		return a.conclude(report)
	}

	result := verify.Telegrams(line, data.telegrams, verify.Options{Partial: partial || !data.hasTelegramFile})
	verdict := append(append(findings.folders, data.findings...), result.Findings...)
	for _, file := range data.maps {
		verdict = append(verdict, verify.Map(line, file.Name, file.Data, result.Readings)...)
	}
	build.Waive(line, verdict)
	report.findings = append(report.findings, verdict...)
	data.summarize(&report, result.Readings)

	if page != "" {
		a.step("Making the review page", "正在生成审查页面")
		html, err := render.Review(line, result.Readings, report.findings)
		if err == nil {
			err = output.WriteFile(page, html, append(data.paths, linePath)...)
		}
		if err != nil {
			return err
		}
		report.summary = append(report.summary, text.Format("Wrote %s.", "已写入 %s。", page))
	}
	return a.conclude(report)
}

type folderFindings struct{ line, folders finding.List }

// checkWithFolders compiles the line only to tell whether a build folder is stale; the verdict never rests on that.
func checkWithFolders(line *schema.Line, reading finding.List, builds []string) (folderFindings, error) {
	if len(builds) == 0 {
		return folderFindings{line: build.Check(line, reading)}, nil
	}
	current, err := build.Compile(line, reading)
	if err != nil {
		return folderFindings{}, err
	}
	findings := folderFindings{line: current.Findings}
	if !current.Findings.HasErrors() {
		for _, dir := range builds {
			found, err := change.CheckFolder(dir, current)
			if err != nil {
				return findings, err
			}
			findings.folders = append(findings.folders, found...)
		}
	}
	return findings, nil
}

func (a *app) collect(data *delivered, path string) error {
	if !isFolder(path) {
		return a.collectFile(data, path)
	}
	if err := output.Recover(path); err != nil {
		return err
	}
	exists := func(name string) bool {
		_, err := os.Stat(filepath.Join(path, name))
		return err == nil
	}
	if !exists(manifest.Name) && (!exists(manifest.Telegrams) || !exists(manifest.Line)) {
		return a.collectVendorFolder(data, path)
	}
	data.builds, data.hasTelegramFile = append(data.builds, path), true
	names := []string{manifest.Telegrams, manifest.Map}
	if previous := previousManifest(path); previous != nil && previous.Telegrams == 0 {
		names = names[1:] // a line may have no balises; the hash shows whether that is still so
	}
	for _, name := range names {
		if exists(name) {
			if err := a.collectFile(data, filepath.Join(path, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// collectVendorFolder takes every file, in subfolders too, for data, so that none is passed over in silence.
func (a *app) collectVendorFolder(data *delivered, dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return cannotRead(dir, err)
	}
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return e.Name()[0] == '.' || e.Name()[0] == '~' })
	if len(entries) == 0 {
		return text.Errorf("The folder %s holds no files.", "目录 %s 中没有文件。", dir)
	}
	for _, entry := range entries {
		collect := a.collectFile // which refuses a link to a folder, so there is no loop
		if entry.IsDir() {
			collect = a.collect
		}
		if err := collect(data, filepath.Join(dir, entry.Name())); err != nil {
			return err
		}
	}
	return nil
}

func (a *app) collectFile(data *delivered, path string) error {
	content, err := a.readFile(path)
	if err != nil {
		return err
	}
	file, findings, err := delivery.Read(path, content)
	if err != nil {
		return err
	}
	if file.Map != nil {
		data.maps = append(data.maps, output.File{Name: path, Data: file.Map})
	} else {
		data.hasTelegramFile = true
	}
	data.telegrams, data.findings, data.paths = append(data.telegrams, file.Telegrams...), append(data.findings, findings...), append(data.paths, path)
	return nil
}

func (d *delivered) summarize(report *outcome, readings []verify.Reading) {
	var object verifyJSON
	counts := &object.Verified
	counts.Telegrams, counts.Maps = len(d.telegrams), len(d.maps)
	for i := range readings {
		if readings[i].Missing && d.hasTelegramFile {
			counts.Missing++
		} else if readings[i].Right {
			counts.Right++
		}
	}
	report.json = func(envelope printer.Envelope) printer.Object {
		object.Envelope = envelope
		return object
	}
	if d.hasTelegramFile {
		report.stages = append(report.stages, rule.Telegrams)
		report.summary = append(report.summary, text.Format("Telegrams right: %d of %d. States with no telegram: %d.", "%[2]d 条报文中有 %[1]d 条正确；%[3]d 种状态没有报文。",
			counts.Right, counts.Telegrams, counts.Missing))
	}
	if len(d.maps) > 0 {
		report.stages = append(report.stages, rule.DeliveredMap)
	}
	verdict := text.New("The data agrees with the line.", "交付的数据与线路数据一致。")
	switch {
	case report.findings.HasErrors():
		verdict = text.New("The data does NOT agree with the line.", "交付的数据与线路数据不一致。")
	case !d.hasTelegramFile:
		verdict = text.New("The map agrees with the line. No telegrams were given.", "电子地图与线路数据一致。本次未提供报文。")
	}
	report.summary = append(report.summary, verdict)
}
