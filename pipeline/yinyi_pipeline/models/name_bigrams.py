"""The character bigram model of names, with unigram back-off (Kuo 2007, eq. 8)."""

from dataclasses import dataclass

import numpy as np

from yinyi_pipeline.hashing import KeySet
from yinyi_pipeline.models.counts import Columns
from yinyi_pipeline.models.words import text_unigram
from yinyi_pipeline.phonetics.symbols import Floats, Symbols, character_ids

# The rule prior: the characters of the standard transcription tables, and some that Taiwan favours.
_USUAL_CHARACTERS = (
    "阿埃艾爱安昂奥澳巴拜班邦保堡鲍贝本比彼毕宾波伯博勃卜布策察查昌彻茨达大戴丹当道德登邓迪狄蒂第丁东杜敦顿多厄"
    "恩尔法凡范方菲费芬丰冯佛夫弗福富盖甘冈高戈哥格根贡古圭瓜哈海汉豪荷赫黑亨洪侯胡华怀惠霍基吉季加贾简杰捷金京"
    "喀卡凯坎康考柯科可克肯孔库夸奎昆拉莱赖兰朗劳勒乐雷蕾黎里理利丽莉力列林琳柳留龙隆卢鲁路露吕伦罗洛马玛迈麦曼"
    "芒毛梅美门蒙米密敏明缪摩莫默姆穆拿那纳娜乃奈南瑙内嫩尼妮涅宁纽农努诺欧帕派潘庞培佩彭蓬皮平珀泼普浦蒲齐奇恰"
    "钱强乔切钦琴琼丘让热日荣茹若瑞萨塞赛桑瑟森沙莎山珊尚绍舍申圣施诗什史士舒朔丝思斯松苏孙索塔泰坦汤唐陶特滕提"
    "廷通图托陀瓦万旺威韦维卫魏温文翁沃乌伍武西希锡悉席夏香肖歇谢辛欣兴休修逊雅亚娅延扬耶叶伊依易因英永尤于约泽"
    "曾扎詹哲珍芝治朱卓兹佐祖宰赞芙黛薇娃茜葛寇裘柏"
)
_PRIOR_WEIGHT, _DISCOUNT = 600.0, 0.8
# How often a name ends after a character, before any counts.
_END = 0.28


@dataclass(frozen=True)
class NameModel:
    """Character id 0 stands for the edge of a name."""

    unigram: Floats
    bigrams: KeySet
    # By slot of `bigrams`.
    shares: Floats
    backoff: Floats
    continuation: Floats

    @classmethod
    def from_counts(cls, columns: Columns) -> "NameModel":
        size = len(text_unigram())
        first, second, counts = character_ids(columns[0]), character_ids(columns[1]), np.array(columns[2])
        prior = 0.3 * text_unigram() ** 0.6 / (text_unigram() ** 0.6).sum()
        prior[character_ids(_USUAL_CHARACTERS)] += 0.7 / len(_USUAL_CHARACTERS)

        def smoothed(weights: Floats) -> Floats:
            seen = np.bincount(second, weights, size) + _PRIOR_WEIGHT * prior
            seen[0] = 0
            return np.asarray(seen / seen.sum())

        continuation = (1 - _END) * smoothed(np.minimum(counts, 1))
        continuation[0] = _END
        shares = np.maximum(counts - _DISCOUNT, 0) / (np.bincount(first, counts, size) + 8)[first]
        bigrams = KeySet(first * size + second)
        by_slot = np.zeros(bigrams.absent + 1)
        by_slot[bigrams.slots(first * size + second)] = shares
        return cls(
            smoothed(counts),
            bigrams,
            by_slot,
            np.subtract(1, np.bincount(first, shares, size), dtype=np.float64),
            continuation,
        )

    def log_bigram(self, first: Symbols, second: Symbols) -> Floats:
        keys = first.astype(np.int64) * len(self.unigram) + second
        own = self.shares[self.bigrams.slots(keys.ravel())].reshape(keys.shape)
        return np.asarray(np.log(own + self.backoff[first] * self.continuation[second]))
