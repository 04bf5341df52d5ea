//! Posts in seven scripts, with the spaces, digits, tags and emoji that real text mixes in.

use fastrand::Rng;

use super::{EPOCH, magnitude, pick, records, repeat, user_name, word};

data! {
    pub struct Post { id: u64, author: String, language: String, title: String, body: String, likes: u32 }
}

/// A language's tag, what parts its words, what ends its sentences, and common words.
const LANGUAGES: [(&str, &str, &str, &str); 7] = [
    (
        "ru",
        " ",
        ". ",
        "и в не на что это город время работа сегодня хорошо Москва дорога человек вопрос новый",
    ),
    ("zh", "", "。", "的 是 我们 在 了 今天 城市 时间 工作 朋友 非常 可以 学习 天气 问题 喜欢"),
    (
        "ja",
        "",
        "。",
        "の は を に です 今日 東京 ありがとう 仕事 電車 とても コーヒー 時間 しました 友達 ニュース",
    ),
    (
        "ar",
        " ",
        ". ",
        "في من على هذا اليوم مدينة الوقت عمل كتاب جميل صديق الطريق سؤال جديد شكرا مع",
    ),
    ("hi", " ", "। ", "है के में और यह आज शहर समय काम बहुत अच्छा दोस्त पानी सवाल नया धन्यवाद"),
    (
        "ko",
        " ",
        ". ",
        "나는 그 오늘 정말 서울에서 시간이 일을 친구와 좋아요 학교 날씨가 합니다 새로운 질문 있습니다 함께",
    ),
    (
        "el",
        " ",
        ". ",
        "και το να είναι σήμερα πόλη χρόνος δουλειά πολύ καλά φίλος Αθήνα θάλασσα ερώτηση νέο ευχαριστώ",
    ),
];

pub fn posts(count: usize) -> Vec<Post> {
    records(count, |rng, index| {
        let (language, space, stop, words) = LANGUAGES[rng.usize(..LANGUAGES.len())];
        let words: Vec<&str> = words.split(' ').collect();
        let token = |rng: &mut Rng| match rng.u8(..50) {
            0 => magnitude(rng, 11).to_string(),
            1 => format!("#{}", word(rng)),
            2 => pick(rng, &["🙂", "👍", "🎉"]).into(),
            _ => pick(rng, &words).into(),
        };
        let phrase = |rng: &mut Rng| repeat::<_, Vec<String>>(rng, 3..12, token).join(space);
        Post {
            id: (EPOCH << 20) + index as u64,
            author: user_name(rng),
            language: language.into(),
            title: phrase(rng),
            body: repeat(rng, 1..6, |rng| phrase(rng) + stop),
            likes: magnitude(rng, 12),
        }
    })
}
