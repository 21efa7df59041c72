"""A few pages in which names have renderings of every kind."""

PAGES = [
    "辉瑞公司生产的伟哥（Viagra）去年销量下降。",
    "医生提醒，Viagra俗称伟哥，服用前应该咨询专家。",
    "海关查获一批假冒的偉哥Viagra药品。",
    "研究显示，伟哥等药物与Viagra的仿制品都有副作用。",
    "警方在KTV查获假药，其中也有伟哥。",
    "辉瑞公司的CEO表示，去年销量上升。",
    "新药蓝盾（Quexol）昨天上市。",
    "患者服用Quexol（蓝盾）以后好转。",
    "演员史蒂芬（Stephen）出席了典礼。",
    "作家斯蒂芬（Stephen）出版了新书。",
    "球员史蒂芬（Stephen）受伤了。",
    "波兰教练科瓦尔斯基（Kowalski）昨天宣布退休。",
    "德国总理安格拉·默克尔（Angela Merkel）到访。",
    "歌手莫奈（Monáe）发行了新专辑。",
    "这位名叫Dombrovski的选手昨天夺冠。\n东布罗夫斯基随后接受了BBC的采访。",
    *(f"第{number}家公司的CEO表示，医生和专家去年发现销量下降。" for number in range(20)),
]
