//! The built-in modules that limbo-rt implements.
//!
//! A member `f` is `limbo_rt::MODULE::f`, and `Adt.f` is `limbo_rt::MODULE::adt_f`, in lower case.
//! Numbers and `Copy` adts are passed by value, and everything else by reference.

#[derive(Debug)]
pub struct Native {
    /// What `load` calls it.
    pub path: &'static str,
    /// Limbo that includes its bundled declaration, and its name there.
    pub source: &'static str,
    pub interface: &'static str,
    /// The module of limbo-rt, and the feature that it needs.
    pub module: &'static str,
    pub feature: Option<&'static str>,
    /// The declared members that have no native version.
    pub missing: &'static [&'static str],
    /// The adts that limbo-rt defines.
    pub types: &'static [NativeType],
}

#[derive(Debug)]
pub struct NativeType {
    pub limbo: &'static str,
    /// The path within limbo-rt.
    pub rust: &'static str,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Plain public fields; `ref T` is `Ref<Var<T>>`.
    Plain,
    /// Every Limbo field is a public `Var`, hidden ones may follow, and `ref T` is `Ref<T>`.
    Object,
}

pub static NATIVES: &[Native] = &[
    Native {
        path: "$Sys",
        source: r#"include "sys.m";"#,
        interface: "Sys",
        module: "sys",
        feature: None,
        missing: &[],
        types: &[
            NativeType { limbo: "Qid", rust: "sys::Qid", shape: Shape::Plain },
            NativeType { limbo: "Dir", rust: "sys::Dir", shape: Shape::Plain },
            NativeType { limbo: "Connection", rust: "sys::Connection", shape: Shape::Plain },
            NativeType { limbo: "FD", rust: "sys::Fd", shape: Shape::Object },
            NativeType { limbo: "FileIO", rust: "sys::FileIo", shape: Shape::Object },
        ],
    },
    Native {
        path: "$Math",
        source: r#"include "math.m";"#,
        interface: "Math",
        module: "math",
        feature: Some("math"),
        missing: &[],
        types: &[],
    },
    Native {
        path: "$IPints",
        source: r#"include "ipints.m";"#,
        interface: "IPints",
        module: "ipints",
        feature: Some("ipints"),
        missing: &[],
        types: &[IP_INT],
    },
    Native {
        path: "$Crypt",
        source: r#"include "ipints.m"; include "crypt.m";"#,
        interface: "Crypt",
        module: "crypt",
        feature: Some("crypt"),
        missing: &[
            "dsagen",
            "eggen",
            "genSK",
            "genSKfromPK",
            "rsadecrypt",
            "rsaencrypt",
            "rsafill",
            "rsagen",
            "sign",
            "sktopk",
            "verify",
        ],
        types: &[DIGEST_STATE, AES_STATE, DES_STATE, IDEA_STATE, BLOWFISH_STATE, RC4_STATE],
    },
    Native {
        path: "$Keyring",
        source: r#"include "sys.m"; include "keyring.m";"#,
        interface: "Keyring",
        module: "keyring",
        feature: Some("keyring"),
        missing: &[
            "auth",
            "certtoattr",
            "certtostr",
            "genSK",
            "genSKfromPK",
            "pktoattr",
            "pktostr",
            "readauthinfo",
            "sign",
            "signm",
            "sktoattr",
            "sktopk",
            "sktostr",
            "strtocert",
            "strtopk",
            "strtosk",
            "verify",
            "verifym",
            "writeauthinfo",
            "DSApk.verify",
            "DSAsk.gen",
            "DSAsk.sign",
            "EGpk.verify",
            "EGsk.gen",
            "EGsk.sign",
            "RSApk.encrypt",
            "RSApk.verify",
            "RSAsk.decrypt",
            "RSAsk.fill",
            "RSAsk.gen",
            "RSAsk.sign",
        ],
        types: &[IP_INT, DIGEST_STATE, AES_STATE, DES_STATE, IDEA_STATE, BLOWFISH_STATE, RC4_STATE],
    },
];

// $Keyring has its own copies of these adts, which are the same types in limbo-rt.
const IP_INT: NativeType = NativeType { limbo: "IPint", rust: "ipints::IpInt", shape: Shape::Object };
const DIGEST_STATE: NativeType = NativeType { limbo: "DigestState", rust: "crypt::DigestState", shape: Shape::Object };
const AES_STATE: NativeType = NativeType { limbo: "AESstate", rust: "crypt::AesState", shape: Shape::Object };
const DES_STATE: NativeType = NativeType { limbo: "DESstate", rust: "crypt::DesState", shape: Shape::Object };
const IDEA_STATE: NativeType = NativeType { limbo: "IDEAstate", rust: "crypt::IdeaState", shape: Shape::Object };
const BLOWFISH_STATE: NativeType = NativeType { limbo: "BFstate", rust: "crypt::BlowfishState", shape: Shape::Object };
const RC4_STATE: NativeType = NativeType { limbo: "RC4state", rust: "crypt::Rc4State", shape: Shape::Object };

/// Inferno's other built-in modules.
pub const NOT_NATIVE: [&str; 7] = ["$Bench", "$Draw", "$Freetype", "$Loader", "$Prefab", "$Srv", "$Tk"];
