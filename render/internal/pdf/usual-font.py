"""Cuts NotoSansSC-Usual.ttf out of NotoSansSC-Regular.ttf. It needs fontTools."""

from fontTools import subset

gb2312 = "".join(bytes([row, cell]).decode("gb2312", "ignore") for row in range(0xA1, 0xF8) for cell in range(0xA1, 0xFF))
subset.main([
    "NotoSansSC-Regular.ttf", "--output-file=NotoSansSC-Usual.ttf",
    "--text=" + gb2312, "--unicodes=20-FF,2010-2027,2212",
    "--layout-features=", "--drop-tables+=GSUB,GPOS,GDEF,BASE,STAT,vhea,vmtx", "--name-IDs=*", "--notdef-outline",
])
