package rule

import "cbtcdata/internal/text"

// Rules on the files in which telegrams are delivered.
var (
	HexLength = define(Rule{
		ID: "hex-length", Severity: Error, Stage: Telegrams, Clause: "T/CAMET 04011.1 5.3",
		Title: text.New("Every run of hex digits is a whole telegram", "每段十六进制数据都是完整的报文"),
		Detail: text.New("User bits take 208 hex digits and a shaped telegram 256. A run of another length is never padded, cut or joined "+
			"to a neighbour by guesswork, and 341-bit short telegrams are not used. Export or paste the telegram again.",
			"用户报文为 208 个十六进制数字，空口报文为 256 个。对其他长度的数据，工具不会补齐、截断或凭猜测拼接；341 位短报文不适用于本标准。请重新导出或粘贴该报文。"),
	})
	HexCharacter = define(Rule{
		ID: "hex-character", Severity: Error, Stage: Telegrams,
		Title: text.New("Telegrams hold only hex digits", "报文中只有十六进制数字"),
		Detail: text.New("A stray character, such as the letter O for a zero, means that the telegram was retyped or damaged. Export or paste it again.",
			"出现其他字符（如把数字 0 写成字母 O）说明报文经过手工录入或已损坏，请重新导出或粘贴。"),
	})
	HexPadding = define(Rule{
		ID: "hex-padding", Severity: Error, Stage: Telegrams,
		Title: text.New("The bits that fill a telegram's last byte are zero", "报文末字节的补位为 0"),
		Detail: text.New("830 user bits are written with two zero bits after them, and 1023 shaped bits with one. Ones there may mean that the bits are shifted or the end is lost.",
			"830 位用户报文之后补 2 个 0，1023 位空口报文之后补 1 个 0。补位为 1 可能说明数据错位或末尾丢失。"),
	})
	HexCell = define(Rule{
		ID: "hex-cell", Severity: Error, Stage: Telegrams,
		Title: text.New("Every telegram cell can be read", "每个报文单元格均可读取"),
		Detail: text.New("Excel keeps only 15 digits of what it takes for a number, and an error value or struck-out text is no telegram. "+
			"Format the column as text and paste the telegram again.",
			"Excel 把内容当作数值时只保留 15 位有效数字；错误值或带删除线的内容也不能作为报文。请将该列设为文本格式后重新粘贴。"),
	})
	HexStarts = define(Rule{
		ID: "hex-starts", Severity: Warning, Stage: Telegrams,
		Title: text.New("No sheet holds only the starts of telegrams", "没有只含报文开头部分的表"),
		Detail: text.New("Test sheets often give only the first digits, which cannot be verified. Where they are all that was delivered, this is the error hex-length.",
			"测试用表往往只列出报文的前若干位，无法校验。若交付的数据只有这些，则按 hex-length 错误处理。"),
	})
	FilesPassedOver = define(Rule{
		ID: "files-passed-over", Severity: Notice, Stage: Telegrams,
		Title: text.New("Every delivered file holds a telegram or a map", "交付的每个文件都含有报文或电子地图"),
		Detail: text.New("Wiring lists, binary LEU images and other such files are not checked. If one of them should hold telegrams, export it again as text.",
			"配线表、LEU 二进制镜像等文件不在校验范围之内。若其中某个文件本应含有报文，请重新导出为文本格式。"),
	})
	HexUnread = define(Rule{
		ID: "hex-unread", Severity: Notice, Stage: Telegrams,
		Title: text.New("No hex data in a telegram file is left unread", "报文文件中没有未读取的十六进制数据"),
		Detail: text.New("Telegrams in comments, checksums, keys, headers, columns of other data and the expected values of a record sheet are not delivered data, and are not verified.",
			"注释中的报文、校验值、密钥、文件头、其他数据列以及测试记录表中的预期值不属于交付数据，不参与校核。"),
	})
)
