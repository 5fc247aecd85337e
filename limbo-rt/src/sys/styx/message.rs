//! The messages of 9P2000.

use super::wire::{Data, Field};
use crate::sys::stat::{Qid, Stat};

/// Declares an enum of messages, each with its type byte and its fields in the order that they are sent.
macro_rules! messages {
    ($name:ident { $($code:literal $variant:ident { $($field:ident: $type:ty),* })* }) => {
        #[derive(Debug, PartialEq)]
        pub enum $name {
            $($variant { $($field: $type),* }),*
        }

        impl $name {
            pub fn encode(&self, tag: u16) -> Vec<u8> {
                let mut out = vec![0; 4];
                match self {
                    $(Self::$variant { $($field),* } => {
                        out.push($code);
                        tag.put(&mut out);
                        $($field.put(&mut out);)*
                    })*
                }
                let size = out.len() as u32;
                out[..4].copy_from_slice(&size.to_le_bytes());
                out
            }

            /// Takes a message apart, given without its size.
            pub fn decode(mut input: &[u8]) -> Option<(u16, Self)> {
                let input = &mut input;
                let (code, tag) = (u8::take(input)?, u16::take(input)?);
                let message = match code {
                    $($code => Self::$variant { $($field: Field::take(input)?),* },)*
                    _ => return None,
                };
                input.is_empty().then_some((tag, message))
            }
        }
    };
}

messages!(Call {
    100 Version { size: u32, version: String }
    102 Auth { fid: u32, user: String, tree: String }
    104 Attach { fid: u32, auth: u32, user: String, tree: String }
    108 Flush { tag: u16 }
    110 Walk { fid: u32, new_fid: u32, names: Vec<String> }
    112 Open { fid: u32, mode: u8 }
    114 Create { fid: u32, name: String, permissions: u32, mode: u8 }
    116 Read { fid: u32, offset: u64, count: u32 }
    118 Write { fid: u32, offset: u64, data: Data }
    120 Clunk { fid: u32 }
    122 Remove { fid: u32 }
    124 Stat { fid: u32 }
    126 Wstat { fid: u32, change: Stat }
});

messages!(Reply {
    101 Version { size: u32, version: String }
    103 Auth { qid: Qid }
    105 Attach { qid: Qid }
    107 Error { text: String }
    109 Flush {}
    111 Walk { qids: Vec<Qid> }
    113 Open { qid: Qid, iounit: u32 }
    115 Create { qid: Qid, iounit: u32 }
    117 Read { data: Data }
    119 Write { count: u32 }
    121 Clunk {}
    123 Remove {}
    125 Stat { stat: Stat }
    127 Wstat {}
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walk_is_laid_out_as_the_protocol_says() {
        let walk = Call::Walk { fid: 1, new_fid: 0x0302, names: vec!["é".into()] };
        let bytes = [21, 0, 0, 0, 110, 9, 0, 1, 0, 0, 0, 2, 3, 0, 0, 1, 0, 2, 0, 0xC3, 0xA9];
        assert_eq!(walk.encode(9), bytes);
        assert_eq!(Call::decode(&bytes[4..]), Some((9, walk)));
    }

    #[test]
    fn a_message_that_is_cut_short_or_too_long_is_refused() {
        let reply = Reply::Stat { stat: Stat { name: "name".into(), length: 5, ..Stat::default() } };
        let mut bytes = reply.encode(1).split_off(4);
        assert_eq!(bytes.len(), 3 + 2 + 49 + 4);
        assert!((0..bytes.len()).all(|length| Reply::decode(&bytes[..length]).is_none()));
        assert_eq!(Reply::decode(&bytes), Some((1, reply)));
        bytes.push(0);
        assert_eq!(Reply::decode(&bytes), None);
    }
}
