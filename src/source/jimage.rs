//! The JDK's `lib/modules` file, mapped into memory and read on demand.
//!
//! The file holds a header, a perfect hash table from resource names to locations, the locations, a table of strings,
//! and then the resources. Every read is checked, so a damaged file gives `None` and never a panic.

use memmap2::Mmap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::io::Read;

pub struct Image {
    bytes: Mmap,
    slots: usize,
    locations: usize,
    strings: usize,
    resources: usize,
    /// From a package, with slashes, to its module.
    modules: FxHashMap<String, String>,
}

const MAGIC: u32 = 0xCAFE_DADA;
const HEADER_BYTES: usize = 28;
const COMPRESSION_HEADER_BYTES: usize = 29;
const HASH_MULTIPLIER: u32 = 0x0100_0193;

/// The attributes of one resource, indexed by the constants below.
type Location = [usize; 8];
const MODULE: usize = 1;
const PARENT: usize = 2;
const BASE: usize = 3;
const EXTENSION: usize = 4;
const OFFSET: usize = 5;
const COMPRESSED_SIZE: usize = 6;
const SIZE: usize = 7;

impl Image {
    pub fn new(bytes: Mmap) -> Option<Image> {
        if word(&bytes, 0)? != MAGIC {
            return None;
        }
        let slots = word(&bytes, 16).filter(|&slots| slots > 0)? as usize;
        let locations = HEADER_BYTES + 8 * slots;
        let strings = locations + word(&bytes, 20)? as usize;
        let resources = strings + word(&bytes, 24)? as usize;
        let mut image = Image { bytes, slots, locations, strings, resources, modules: FxHashMap::default() };
        let mut seen = FxHashSet::default();
        for slot in 0..slots {
            let location = image.location(slot)?;
            if !seen.insert([location[MODULE], location[PARENT], location[EXTENSION]]) {
                continue;
            }
            let module = image.string(location[MODULE])?;
            if image.string(location[EXTENSION])? == "class" && !matches!(module, "modules" | "packages") {
                let (package, module) = (image.string(location[PARENT])?.to_owned(), module.to_owned());
                image.modules.insert(package, module);
            }
        }
        Some(image)
    }

    /// Every resource has a slot below this number.
    pub fn slots(&self) -> usize {
        self.slots
    }

    /// The slot of a class such as `java/util/Map$Entry`.
    pub fn find_class(&self, name: &str) -> Option<usize> {
        let (package, base) = name.rsplit_once('/')?;
        self.find(self.modules.get(package)?, package, base)
    }

    pub fn find_module_info(&self, module: &str) -> Option<usize> {
        self.find(module, "", "module-info")
    }

    /// The inverse of [`Image::find_class`]; `None` for any other resource.
    pub fn class_name(&self, slot: usize) -> Option<String> {
        let location = self.location(slot)?;
        let (package, base) = (self.string(location[PARENT])?, self.string(location[BASE])?);
        let name = format!("{package}/{base}");
        (self.find_class(&name) == Some(slot)).then_some(name)
    }

    pub fn read(&self, slot: usize) -> Option<Cow<'_, [u8]>> {
        let location = self.location(slot)?;
        let rest = self.bytes.get(self.resources.checked_add(location[OFFSET])?..)?;
        if location[COMPRESSED_SIZE] == 0 {
            return rest.get(..location[SIZE]).map(Cow::Borrowed);
        }
        let deflated = rest.get(COMPRESSION_HEADER_BYTES..location[COMPRESSED_SIZE])?;
        let mut bytes = Vec::new();
        flate2::read::ZlibDecoder::new(deflated).take(location[SIZE] as u64).read_to_end(&mut bytes).ok()?;
        Some(Cow::Owned(bytes))
    }

    fn find(&self, module: &str, package: &str, base: &str) -> Option<usize> {
        let parts = ["/", module, "/", package, if package.is_empty() { "" } else { "/" }, base, ".class"];
        let hash = |seed: u32| {
            let bytes = parts.iter().flat_map(|part| part.bytes());
            let hash = bytes.fold(seed, |hash, byte| hash.wrapping_mul(HASH_MULTIPLIER) ^ u32::from(byte));
            (hash & 0x7FFF_FFFF) as usize % self.slots
        };
        let slot = match word(&self.bytes, HEADER_BYTES + 4 * hash(HASH_MULTIPLIER))? as i32 {
            0 => return None,
            seed @ 1.. => hash(seed as u32),
            direct => (-1 - direct) as usize,
        };
        let location = self.location(slot)?;
        let expected = [(BASE, base), (PARENT, package), (MODULE, module), (EXTENSION, "class")];
        expected.iter().all(|&(attribute, text)| self.string(location[attribute]) == Some(text)).then_some(slot)
    }

    fn location(&self, slot: usize) -> Option<Location> {
        if slot >= self.slots {
            return None;
        }
        let mut at = self.locations + word(&self.bytes, HEADER_BYTES + 4 * (self.slots + slot))? as usize;
        let mut location = Location::default();
        loop {
            let tag = usize::from(*self.bytes.get(at)?);
            let (attribute, length) = (tag >> 3, (tag & 7) + 1);
            if attribute == 0 {
                return Some(location);
            }
            let digits = self.bytes.get(at + 1..at + 1 + length)?;
            if let Some(value) = location.get_mut(attribute) {
                *value = digits.iter().fold(0, |value, &digit| value << 8 | usize::from(digit));
            }
            at += 1 + length;
        }
    }

    fn string(&self, offset: usize) -> Option<&str> {
        let rest = self.bytes.get(self.strings.checked_add(offset)?..self.resources)?;
        std::ffi::CStr::from_bytes_until_nul(rest).ok()?.to_str().ok()
    }
}

fn word(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_ne_bytes(*bytes.get(at..)?.first_chunk()?))
}
