"""The initials and finals that a Latin word can be cut into, with the sounds that each may stand for.

Phonemes are one letter each. Consonants: C church, D this, N sing, S ship, T thin, Z vision, and the rest
as in English. Vowels: a hot, A hat, V hut, x about, O law, W how, Y high, E red, R her, e day, I hit,
i see, o go, Q boy, U book, u too.
"""

from dataclasses import dataclass
from itertools import product


@dataclass(frozen=True, eq=False)
class Inventory:
    """Each spelling with its sounds. The sounds add c (ts), J (dz), H (loch), and `-` for silence."""

    initials: dict[str, str]
    nuclei: dict[str, str]
    codas: dict[str, str]


def _table(entries: str) -> dict[str, str]:
    pairs = (entry.split("=") for entry in entries.split())
    return {spelling: sounds.replace(",", " ") for spelling, sounds in pairs}


_LETTER_INITIALS = _table("""
    =- b=b c=k,s,c,C d=d f=f g=g,j h=h,- j=j,y,h,Z k=k l=l m=m n=n p=p q=k,C r=r s=s,z,S t=t v=v,w w=w,v
    x=S,s,h y=y z=z,c,J bb=b cc=k,C dd=d ff=f gg=g,j kk=k ll=l,y mm=m nn=n pp=p rr=r ss=s tt=t zz=c
    bh=b ch=C,k,H,S ck=k cq=k cs=C cz=C dg=j dh=d dj=j ds=J dt=t dz=J gh=g gl=l gn=n gw=g hl=l hr=r hw=h
    kh=H,k kn=n kw=k lh=l mb=m nh=n pf=f ph=f,p ps=s rh=r rz=Z sc=s,S sh=S sj=S sz=s,S th=T,t tj=C ts=c
    tz=c wh=w,h wr=r zh=Z,j zs=Z cch=k chr=k dzh=j sch=S,C ssh=S tch=C tsh=C tth=T shch=C tsch=C
    dr=j tr=C ks=s gu=g qu=k
""")
_PLAIN_VOWELS = {"a": "a", "e": "e", "i": "i", "o": "o", "u": "u", "y": "i"}
_LETTER_NUCLEI = {
    **{a + b: _PLAIN_VOWELS[a] + _PLAIN_VOWELS[b] for a, b in product(_PLAIN_VOWELS, repeat=2)},
    **_table("""
        a=a,ei e=e,x,i i=i,ai o=o,ou u=u,iu,a y=i,ai aa=a ae=e,ai ai=ai,ei ay=ei,ai au=au,o aw=o,au ea=i,e,ia
        ee=i ei=ei,ai,i ey=i,ei eu=iu,oi,x ew=iu,u ie=i,ie ii=i oa=ou,ua oe=ou,x oi=oi,ua oo=u,o ou=u,au,ou
        ow=ou,au ue=u,ue ui=ui,i uu=u eau=o,iu iao=iau iau=iau ieu=iu iou=iu oui=ui uai=uai uay=uai uei=uei
        aye=ei eye=ai igh=ai augh=o eigh=ei,i ough=ou,au iew=iu ja=ia je=ie jo=io ju=iu
    """),
}
LETTERS = Inventory(_LETTER_INITIALS, _LETTER_NUCLEI, _table("=- n=n nn=n m=m ng=N r=r l=r h=r"))

PHONEMES = Inventory(
    {
        **{phoneme: phoneme for phoneme in "bCdDfghjklmnNprsStTvwyzZ"},
        **_table("=- ts=c dz=J dr=j tr=C kw=k gw=g hw=h"),
    },
    _table("""
        a=a,o A=a,e V=a,x x=x,a,i O=o W=au Y=ai E=e R=x e=ei I=i i=i o=ou,o Q=oi U=u u=u
        yu=iu yU=iu yx=ia ya=ia yo=io yE=ie yR=ie ix=ia ia=ia iA=ia io=io iE=ie iR=ie iu=iu
        wa=ua wx=ua wA=ua wO=uo wE=ue we=uei wY=uai wi=ui wI=ui ux=ua Yx=ai
    """),
    _table("=- n=n m=m N=N Ng=N r=r l=r"),
)
