//! The macro that declares a struct of options, and what every such struct can do.

use super::field::Field;
use super::spec::{Need, Spec};
use crate::error::{Error, Result};

/// One option of a struct.
pub struct Entry<'a> {
    /// What its declaration says.
    pub spec: &'static Spec,
    /// What it holds.
    pub field: &'a dyn Field,
    /// Whether that differs from its default.
    pub is_given: bool,
}

/// A struct that `options!` has declared. Its options include those of the structs that it holds.
pub trait Options: Default {
    /// The options, in the order of their declaration.
    fn entries(&self) -> Vec<Entry<'_>>;

    /// The same, to be set.
    fn fields_mut(&mut self) -> Vec<(&'static Spec, &mut dyn Field)>;

    /// The options that are not at their defaults.
    fn given(&self) -> impl Iterator<Item = Entry<'_>> {
        self.entries().into_iter().filter(|entry| entry.is_given)
    }

    /// The flag of the first option that is given and has this need.
    fn first_needing(&self, need: Need) -> Option<&'static str> {
        self.given().find(|entry| entry.spec.needs.contains(&need)).map(|entry| entry.spec.flag)
    }

    /// Fails where the parser of a command would: on an item that breaks its rule, or on options that do not go
    /// together. A program may have set the fields to anything.
    fn check_declared(&self) -> Result<()> {
        let given: Vec<Entry> = self.given().collect();
        let is_given = |flag: &str| given.iter().any(|entry| entry.spec.flag == flag);
        for Entry { spec, field, .. } in &given {
            if let Some(other) = spec.conflicts.iter().find(|other| is_given(other)) {
                return Err(Error::usage(format!("{} cannot be used with {other}", spec.flag)));
            }
            if let Some(other) = spec.requires.iter().find(|other| !is_given(other)) {
                return Err(Error::usage(format!("{} needs {other}", spec.flag)));
            }
            field.check(spec)?;
        }
        Ok(())
    }
}

/// Declares a struct of options, with its `Default` and its [`Options`].
///
/// An option is a field with a doc comment, an `#[option(…)]` that sets fields of [`Spec`], and after `=` its default,
/// unless that is the default of its type. A field without `#[option(…)]` is another such struct, whose options are
/// included. The struct `Example` in the test below has one of each.
macro_rules! options {
    (
        $(#[$attribute:meta])*
        pub struct $options:ident {
            $(
                $(#[doc = $doc:literal])+
                $(#[option($($key:ident: $setting:expr),+ $(,)?)])?
                pub $field:ident: $type:ty $(= $default:expr)?,
            )*
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct $options {
            $($(#[doc = $doc])+ pub $field: $type,)*
        }

        impl Default for $options {
            fn default() -> Self {
                Self { $($field: options!(@default $type $(, $default)?),)* }
            }
        }

        impl $crate::options::Options for $options {
            fn entries(&self) -> Vec<$crate::options::Entry<'_>> {
                let mut entries = Vec::new();
                $(entries.extend(options!(
                    @entries self.$field, options!(@default $type $(, $default)?), [$($doc)+] $([$($key: $setting),+])?
                ));)*
                entries
            }

            fn fields_mut(&mut self) -> Vec<(&'static $crate::options::Spec, &mut dyn $crate::options::Field)> {
                let mut fields = Vec::new();
                $(fields.extend(options!(@fields self.$field, [$($doc)+] $([$($key: $setting),+])?));)*
                fields
            }
        }
    };

    (@default $type:ty) => { <$type>::default() };
    (@default $type:ty, $default:expr) => { $default };

    (@entries $group:expr, $default:expr, $docs:tt) => { $crate::options::Options::entries(&$group) };
    (@entries $field:expr, $default:expr, $docs:tt $settings:tt) => {
        [$crate::options::Entry { spec: options!(@spec $docs $settings), field: &$field, is_given: $field != $default }]
    };

    (@fields $group:expr, $docs:tt) => { $crate::options::Options::fields_mut(&mut $group) };
    (@fields $field:expr, $docs:tt $settings:tt) => {
        [(options!(@spec $docs $settings), &mut $field as &mut dyn $crate::options::Field)]
    };

    (@spec [$($doc:literal)+] [$($key:ident: $setting:expr),+]) => {{
        use $crate::options::Spec;
        const SPEC: &Spec = &Spec { help: concat!($($doc),+).trim_ascii(), $($key: $setting,)+ ..Spec::UNSAID };
        SPEC
    }};
}
pub(crate) use options;

#[cfg(test)]
mod tests {
    use super::super::value::{Value, number};
    use super::*;

    options! {
        pub struct Inner {
            /// The ends
            #[option(flag: "--end", rule: number, conflicts: &["--depth"])]
            pub ends: Vec<f64>,
        }
    }

    options! {
        pub struct Example {
            /// How deep to look,
            /// in steps
            #[option(flag: "--depth", value_name: "N", needs: &[Need::Points])]
            pub depth: usize = 3,
            /// The others
            pub inner: Inner,
        }
    }

    fn set(example: &mut Example, place: usize, value: Value) -> Result<()> {
        let (spec, field) = example.fields_mut().remove(place);
        field.set(spec, value)
    }

    #[test]
    fn a_declaration_lists_its_fields_and_those_that_it_includes() {
        let mut example = Example::default();
        let helps: Vec<&str> = example.entries().iter().map(|entry| entry.spec.help).collect();
        assert_eq!(helps, ["How deep to look, in steps", "The ends"]);
        assert_eq!((example.depth, example.first_needing(Need::Points)), (3, None));
        set(&mut example, 0, Value::Integer(4)).unwrap();
        set(&mut example, 1, Value::List(vec![Value::Integer(1), Value::Text("2.5,inf".into())])).unwrap();
        assert_eq!((example.depth, example.first_needing(Need::Points)), (4, Some("--depth")));
        assert_eq!(example.inner.ends, [1.0, 2.5, f64::INFINITY]);
        assert_eq!(example.check_declared().unwrap_err().to_string(), "--end cannot be used with --depth");
    }

    #[test]
    fn a_rule_holds_however_the_field_is_set() {
        let mut example = Example::default();
        let refusal = set(&mut example, 0, Value::Number(2.0)).unwrap_err().to_string();
        assert!(refusal.starts_with("invalid value '2.0' for '--depth <N>': expected a whole number"), "{refusal}");
        assert!(set(&mut example, 1, Value::Number(f64::NAN)).is_err());
        example.inner.ends = vec![f64::NAN];
        assert!(example.check_declared().unwrap_err().to_string().contains("'--end <END>': this is not a number"));
    }
}
