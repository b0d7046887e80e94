//! The encoding of a Flight Recorder chunk: integers, strings, the types that it declares, and values of those.
//!
//! No count in the file is believed before the bytes are there, so damage costs neither memory nor time.

use rustc_hash::FxHashMap;
use ustr::Ustr;

/// Real types nest three deep, and the tree that describes them four.
const MAX_DEPTH: usize = 16;

/// What is wrong with a chunk.
#[derive(Debug)]
pub struct Damage(pub &'static str);

pub struct Bytes<'a>(&'a [u8]);

pub enum Value {
    /// Null, or of no use here.
    Other,
    Integer(u64),
    Text(String),
    /// The type of a pool, and a number in it.
    Constant(u64, u64),
    List(Vec<Value>),
    Record(Vec<(Ustr, Value)>),
}

pub struct Types {
    by_id: FxHashMap<u64, Type>,
    /// That of `java.lang.String`.
    string: u64,
}

struct Type {
    name: String,
    fields: Vec<Field>,
}

struct Field {
    name: Ustr,
    ty: u64,
    is_constant: bool,
    is_list: bool,
}

/// A node of the tree that describes the types.
struct Element<'a> {
    name: &'a str,
    attributes: Vec<(&'a str, &'a str)>,
    children: Vec<Element<'a>>,
}

impl<'a> Bytes<'a> {
    pub fn new(bytes: &'a [u8]) -> Bytes<'a> {
        Bytes(bytes)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Damage> {
        self.0.split_off(..count).ok_or(Damage("an event ends too soon"))
    }

    /// Seven bits a byte, lowest first. A ninth byte counts whole.
    pub fn integer(&mut self) -> Result<u64, Damage> {
        let mut value = 0;
        for shift in (0..56).step_by(7) {
            let byte = self.take(1)?[0];
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Ok(value | u64::from(self.take(1)?[0]) << 56)
    }

    /// A number of things that follow, each of a byte or more.
    pub fn count(&mut self) -> Result<usize, Damage> {
        let count = usize::try_from(self.integer()?).ok();
        count.filter(|&count| count <= self.0.len()).ok_or(Damage("a count is larger than its event"))
    }

    /// The next event's type, and the rest of it. Its size counts the size itself.
    pub fn event(&mut self) -> Result<(u64, Bytes<'a>), Damage> {
        let size = Bytes(self.0).integer()?;
        let mut event = Bytes(self.take(usize::try_from(size).unwrap_or(usize::MAX))?);
        event.integer()?;
        Ok((event.integer()?, event))
    }

    fn string(&mut self, pool: u64) -> Result<Value, Damage> {
        let encoding = self.take(1)?[0];
        Ok(match encoding {
            0 => Value::Other,
            1 => Value::Text(String::new()),
            2 => Value::Constant(pool, self.integer()?),
            3 | 5 => {
                let bytes = self.count().and_then(|count| self.take(count))?;
                let latin1 = || bytes.iter().copied().map(char::from).collect();
                Value::Text(if encoding == 3 { String::from_utf8_lossy(bytes).into_owned() } else { latin1() })
            }
            4 => {
                let units = (0..self.count()?).map(|_| self.integer().map(|unit| unit as u16));
                Value::Text(String::from_utf16_lossy(&units.collect::<Result<Vec<u16>, Damage>>()?))
            }
            _ => return Err(Damage("a string has no known encoding")),
        })
    }
}

impl Value {
    pub fn field(&self, name: &str) -> Option<&Value> {
        let Value::Record(fields) = self else { return None };
        fields.iter().find(|field| field.0 == name).map(|field| &field.1)
    }
}

impl Types {
    /// From the metadata event.
    pub fn read(event: &mut Bytes) -> Result<Types, Damage> {
        // Its time, its duration and its number.
        (0..3).try_for_each(|_| event.integer().map(drop))?;
        let mut strings = Vec::new();
        for _ in 0..event.count()? {
            strings.push(if let Value::Text(text) = event.string(0)? { text } else { String::new() });
        }
        let root = Element::read(event, &strings, 0)?;
        let mut types = Types { by_id: FxHashMap::default(), string: 0 };
        for class in root.all("metadata").flat_map(|metadata| metadata.all("class")) {
            let field = |field: &Element| {
                Ok(Field {
                    name: field.attribute("name").into(),
                    ty: field.number("class")?,
                    is_constant: field.attribute("constantPool") == "true",
                    is_list: field.attribute("dimension") == "1",
                })
            };
            let fields = class.all("field").map(field).collect::<Result<_, Damage>>()?;
            types.by_id.insert(class.number("id")?, Type { name: class.attribute("name").to_owned(), fields });
        }
        types.string = types.id("java.lang.String").ok_or(Damage("its types are missing"))?;
        Ok(types)
    }

    pub fn id(&self, name: &str) -> Option<u64> {
        self.by_id.iter().find(|(_, ty)| ty.name == name).map(|(&id, _)| id)
    }

    pub fn value(&self, ty: u64, bytes: &mut Bytes) -> Result<Value, Damage> {
        self.nested_value(ty, bytes, 0)
    }

    /// Every value takes at least a byte.
    fn nested_value(&self, ty: u64, bytes: &mut Bytes, depth: usize) -> Result<Value, Damage> {
        let ty = self.by_id.get(&ty).filter(|_| depth < MAX_DEPTH).ok_or(Damage("a value has no known type"))?;
        if !ty.fields.is_empty() {
            let field = |field: &Field| Ok((field.name, self.field_value(field, bytes, depth + 1)?));
            return ty.fields.iter().map(field).collect::<Result<_, _>>().map(Value::Record);
        }
        match ty.name.as_str() {
            "boolean" | "byte" => Ok(Value::Integer(bytes.take(1)?[0].into())),
            "char" | "short" | "int" | "long" => bytes.integer().map(Value::Integer),
            "float" => bytes.take(4).map(|_| Value::Other),
            "double" => bytes.take(8).map(|_| Value::Other),
            "java.lang.String" => bytes.string(self.string),
            _ => Err(Damage("a value has no known type")),
        }
    }

    fn field_value(&self, field: &Field, bytes: &mut Bytes, depth: usize) -> Result<Value, Damage> {
        let one = |bytes: &mut Bytes| match field.is_constant {
            true => Ok(Value::Constant(field.ty, bytes.integer()?)),
            false => self.nested_value(field.ty, bytes, depth),
        };
        if field.is_list {
            (0..bytes.count()?).map(|_| one(bytes)).collect::<Result<_, _>>().map(Value::List)
        } else {
            one(bytes)
        }
    }
}

impl<'a> Element<'a> {
    fn read(bytes: &mut Bytes, strings: &'a [String], depth: usize) -> Result<Element<'a>, Damage> {
        let string = |bytes: &mut Bytes| {
            let found = usize::try_from(bytes.integer()?).ok().and_then(|at| strings.get(at));
            found.filter(|_| depth < MAX_DEPTH).map(String::as_str).ok_or(Damage("its types cannot be read"))
        };
        let mut element = Element { name: string(bytes)?, attributes: Vec::new(), children: Vec::new() };
        for _ in 0..bytes.count()? {
            element.attributes.push((string(bytes)?, string(bytes)?));
        }
        for _ in 0..bytes.count()? {
            element.children.push(Element::read(bytes, strings, depth + 1)?);
        }
        Ok(element)
    }

    fn all(&self, name: &'static str) -> impl Iterator<Item = &Element<'a>> {
        self.children.iter().filter(move |child| child.name == name)
    }

    fn attribute(&self, name: &str) -> &'a str {
        self.attributes.iter().find(|attribute| attribute.0 == name).map_or("", |attribute| attribute.1)
    }

    fn number(&self, name: &str) -> Result<u64, Damage> {
        self.attribute(name).parse().map_err(|_| Damage("its types cannot be read"))
    }
}
