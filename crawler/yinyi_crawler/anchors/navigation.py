"""The words of menus and of URL plumbing, which name nothing. Model-written."""

_ENGLISH = """
    a about account admin all an and api app apps archive archives article articles asp aspx author
    authors back big bin blog blogs browse cart cat catalog categories category cgi channel chinese click
    close cn column comment comments contact content contents continue copyright default detail details
    display doc docs download downloads edit email en eng english entry error event events faq feed
    feedback file files first for forbidden forum found full gallery gb go guestbook help here history hk
    home homepage hot htm html id image images img in index info intro introduction item items jobs join
    last latest link links list log login logout mail main map media member members menu mobile more my
    new newer news next node not of older on open original other our out page pages pdf people permalink
    photo photos php policy portal post posts prev previous print privacy product products profile read
    redirect register reply rss search see service services settings share shop show sign signin signup
    site sitemap source special start static story subscribe support tag tags terms text the this thread
    to top topic topics tw untitled up url us user users version video videos view web website welcome
    wiki www zh
"""

# In simplified characters; an anchor is folded before it is looked up.
_CHINESE = """
    首页 主页 返回 返回首页 返回主页 回首页 回到首页 网站首页 返回顶部 回到顶部 顶部 上页 下页 上一页 下一页
    第一页 前一页 后一页 末页 尾页 最后一页 上一篇 下一篇 上一章 下一章 上一节 下一节 目录 更多 查看更多
    了解更多 阅读更多 阅读全文 继续阅读 全文 原文 详情 详细 详细内容 查看 查看详情 点击 点击这里 这里 此处
    链接 连结 友情链接 登录 登入 登出 退出 注册 搜索 搜寻 帮助 关于 关于我们 联系 联系我们 联络我们 简介
    版权声明 免责声明 隐私政策 隐私权政策 服务条款 网站地图 网站导览 导航 订阅 分享 收藏 打印 列印 关闭
    下载 评论 留言 回复 编辑 删除 举报 设置 标签 分类 归档 专题 专栏 新闻 最新 热门 推荐 国内 国际 财经
    体育 娱乐 科技 军事 社会 文化 教育 健康 生活 旅游 汽车 房产 游戏 时尚 图片 视频 影音 音乐 论坛 社区
    博客 部落格 文章 产品 服务 招聘 广告 其他 全部 中文 英文 中文版 英文版 简体 繁体 简体中文 繁体中文
    正体中文 简体版 繁体版 手机版 官网 官方网站
"""

GENERIC_WORDS = frozenset(_ENGLISH.split())
MENU_LABELS = frozenset(_CHINESE.split())
