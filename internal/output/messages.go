package output

import (
	"errors"
	"io/fs"
	"strings"
	"syscall"

	"cbtcdata/internal/text"
)

// explain turns the system's error, if there is one, into a message that says
// what to do. It names the user's path, not the hidden one that failed.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	var advice text.Text
	switch {
	case isFull(err):
		advice = text.New(
			"the disk is full, or a quota is reached. Free some space or write elsewhere, and run again.",
			"磁盘已满或已达配额上限。请清理磁盘空间或改写到别处，然后重新运行。")
	case isHeld(err):
		advice = text.New(
			"it is open in another program, such as Excel. Close it there, and run again.",
			"该文件正被其他程序（如 Excel）打开。请关闭后重新运行。")
	case errors.Is(err, fs.ErrPermission), isWriteProtected(err):
		advice = text.New(
			"permission is denied. Close any program that has it open, or choose a folder that you may write to.",
			"没有写入权限。请关闭正在使用它的程序，或改用有写入权限的目录。")
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		advice = text.New(
			"a folder on that path does not exist. Create it, or correct the path.",
			"路径中的目录不存在。请先创建目录，或更正路径。")
	default:
		if errno, ok := errors.AsType[syscall.Errno](err); ok {
			err = errno
		}
		advice = text.Format("%s. Check the path and the disk, and run again.", "%s。请检查路径和磁盘，然后重新运行。",
			strings.TrimSuffix(err.Error(), "."))
	}
	return text.Errorf("cannot write %s: %s", "无法写入 %s：%s", path, advice)
}

func errIsInput(path string) error {
	return text.Errorf(
		"%s is an input, and the output would overwrite it. Write the output somewhere else.",
		"%s 是输入文件，输出会将其覆盖。请改用其他输出位置。", path)
}

func errHasOwner(path, owner string) error {
	return text.Errorf(
		"cannot write %s: it is open in Excel or another program. Close it there, and run again. If it is not open, delete %s beside it.",
		"无法写入 %s：该文件已在 Excel 或其他程序中打开。请关闭后重新运行；若并未打开，请删除同一目录中的 %s。", path, owner)
}

func errReadOnly(path string) error {
	return text.Errorf(
		"cannot write %s: it is marked read-only. Make it writable, or write the output somewhere else.",
		"无法写入 %s：该文件为只读。请取消只读，或改用其他输出位置。", path)
}

func errNotFile(path string) error {
	return text.Errorf(
		"cannot write %s: a folder or link has that name. Move it away, or write the output somewhere else.",
		"无法写入 %s：已有同名的目录或链接。请将其移走，或改用其他输出位置。", path)
}

func errNotFolder(path string) error {
	return text.Errorf(
		"%s is a file, not a folder. Name a folder for the output.",
		"%s 是文件而不是目录。请指定一个输出目录。", path)
}

func errBadName(name string) error {
	return text.Errorf(
		"%q cannot be the name of a file in a build folder.",
		"%q 不能用作输出目录中的文件名。", name)
}

func errBusy(dir string) error {
	return text.Errorf(
		"another cbtcdata is writing to %s. Wait for it to finish, or use another folder.",
		"另一个 cbtcdata 正在写入 %s。请等待其结束，或改用其他目录。", dir)
}

func errBadJournal(work string) error {
	return text.Errorf(
		"%s is damaged. Move it away, and build again.",
		"%s 已损坏。请将其移走，然后重新生成。", work)
}

func errUnrecovered(dir string, cause error) error {
	return text.Errorf(
		"a write to %s did not finish, and the previous build is not yet back in place: %s",
		"对 %s 的写入没有完成，上一次的生成结果尚未恢复：%s", dir, cause)
}
