//! The patterns that bind names, or are assigned to.

slr_runtime::grammar! {
    pub(super) part Bindings(context: &mut Context<'input>);

    #[name = "name or pattern"]
    binding<y, a>: enum Pattern {
        Name = bound_name<y, a>,
        Array = "[" elements:commas<element<y, a>?, some<last_element<y, a>>> "]",
        Object = "{" properties:commas<field_pattern<y, a>, (field_pattern<y, a> | rest_pattern<y, a>)> "}",
    }
    element<y, a>: enum Pattern { binding<y, a>, Default = target:binding<y, a> "=" value:assignment<y, a> }
    last_element<y, a>: enum Pattern { element<y, a>, rest<y, a> }
    rest<y, a>: enum Pattern { Rest = "..." target:binding<y, a> }
    field_pattern<y, a>: enum FieldPattern {
        Keyed = key:key<y, a> ":" target:element<y, a>,
        Shorthand = name:bound_name<y, a> default:("=" assignment<y, a>)?,
    }
    rest_pattern<y, a>: enum FieldPattern { Rest = "..." target:name_pattern<y, a> }
    name_pattern<y, a>: enum Pattern { Name = bound_name<y, a> }

    /// What stands before `=` is read as an expression, and then turned into a pattern.
    target<y, a>: enum Pattern { Member = member:operand<y, a> => context.assignment_target(&member)? }
}
