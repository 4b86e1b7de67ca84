//! The types that the field of an option may have: an item, an optional one, or a list of them.

use super::item::{Item, ItemKind};
use super::spec::Spec;
use super::value::Value;
use crate::error::Result;

/// How many items a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// `T` or `Option<T>`.
    One,
    /// `Vec<T>`. A command line has commas between the items, or repeats the flag.
    List,
    /// `Option<Vec<T>>`: a switch that may also be given a list, as `--periodic` and `--periodic=0,1` are.
    SwitchOrList,
}

/// What a flag or a keyword must know about the type of its field.
#[derive(Clone, Copy, Debug)]
pub struct FieldType {
    /// How many items it holds.
    pub arity: Arity,
    /// What they are.
    pub kind: ItemKind,
    /// Gives the reason if a value is no item of the option.
    pub admit: fn(&Spec, &Value) -> std::result::Result<(), String>,
}

impl FieldType {
    fn of<T: Item>(arity: Arity) -> Self {
        Self { arity, kind: T::KIND, admit: |spec, value| spec.parse::<T>(value).map(drop) }
    }
}

/// The field of an option, whatever its type.
pub trait Field {
    /// Its type.
    fn field_type(&self) -> FieldType;

    /// Gives it a value.
    fn set(&mut self, spec: &Spec, value: Value) -> Result<()>;

    /// Its items, as a command line spells them.
    fn spell_items(&self) -> Vec<String>;

    /// Fails if it holds an item that no flag could have given it.
    fn check(&self, spec: &Spec) -> Result<()> {
        let FieldType { kind, admit, .. } = self.field_type();
        if kind == ItemKind::Switch {
            return Ok(());
        }
        for item in self.spell_items().into_iter().map(Value::Text) {
            admit(spec, &item).map_err(|reason| spec.refusal(kind, &item, &reason))?;
        }
        Ok(())
    }
}

/// A list of one value stands for that value.
fn read_one<T: Item>(spec: &Spec, value: &Value) -> Result<T> {
    match value {
        Value::List(values) if values.len() == 1 => read_one(spec, &values[0]),
        value => spec.read(value),
    }
}

fn read_list<T: Item>(spec: &Spec, value: Value) -> Result<Vec<T>> {
    value.into_items().iter().map(|item| spec.read(item)).collect()
}

impl<T: Item> Field for T {
    fn field_type(&self) -> FieldType {
        FieldType::of::<T>(Arity::One)
    }

    fn set(&mut self, spec: &Spec, value: Value) -> Result<()> {
        *self = read_one(spec, &value)?;
        Ok(())
    }

    fn spell_items(&self) -> Vec<String> {
        vec![self.spell()]
    }
}

impl<T: Item> Field for Option<T> {
    fn field_type(&self) -> FieldType {
        FieldType::of::<T>(Arity::One)
    }

    fn set(&mut self, spec: &Spec, value: Value) -> Result<()> {
        *self = Some(read_one(spec, &value)?);
        Ok(())
    }

    fn spell_items(&self) -> Vec<String> {
        self.iter().map(T::spell).collect()
    }
}

impl<T: Item> Field for Vec<T> {
    fn field_type(&self) -> FieldType {
        FieldType::of::<T>(Arity::List)
    }

    fn set(&mut self, spec: &Spec, value: Value) -> Result<()> {
        *self = read_list(spec, value)?;
        Ok(())
    }

    fn spell_items(&self) -> Vec<String> {
        self.iter().map(T::spell).collect()
    }
}

impl<T: Item> Field for Option<Vec<T>> {
    fn field_type(&self) -> FieldType {
        FieldType::of::<T>(Arity::SwitchOrList)
    }

    fn set(&mut self, spec: &Spec, value: Value) -> Result<()> {
        *self = match value {
            Value::Bool(false) => None,
            Value::Bool(true) => Some(Vec::new()),
            value => Some(read_list(spec, value)?),
        };
        Ok(())
    }

    fn spell_items(&self) -> Vec<String> {
        self.iter().flatten().map(T::spell).collect()
    }
}
